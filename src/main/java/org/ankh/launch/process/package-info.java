/** What every way of starting ranks needs of its own process: paths, arguments, threads and the exit. */
@NullMarked
package org.ankh.launch.process;

import org.jspecify.annotations.NullMarked;
