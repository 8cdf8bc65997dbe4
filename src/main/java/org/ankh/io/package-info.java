/** Files to systems, and results to files. {@link org.ankh.io.SystemReader} is the way in for every format. */
@NullMarked
package org.ankh.io;

import org.jspecify.annotations.NullMarked;
