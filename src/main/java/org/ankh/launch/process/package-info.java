/** What the launcher and the ranks both need: paths, settings, the messages between them, and the way a JVM exits. */
@NullMarked
package org.ankh.launch.process;

import org.jspecify.annotations.NullMarked;
