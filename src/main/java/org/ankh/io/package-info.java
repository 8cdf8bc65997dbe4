/** Files to systems. {@link org.ankh.io.SystemReader} is the way in; each format has a subpackage. */
@NullMarked
package org.ankh.io;

import org.jspecify.annotations.NullMarked;
