/** The range of a file's atoms that one rank keeps, and the force field that they have between them. */
@NullMarked
package org.ankh.io.share;

import org.jspecify.annotations.NullMarked;
