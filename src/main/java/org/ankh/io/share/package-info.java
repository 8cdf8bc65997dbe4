/** The range of a file's atoms that one rank keeps, and how it gets the topology of any others. */
@NullMarked
package org.ankh.io.share;

import org.jspecify.annotations.NullMarked;
