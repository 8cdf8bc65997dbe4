/** The pair of files that the ANKH paper's own code reads. */
@NullMarked
package org.ankh.io.paper;

import org.jspecify.annotations.NullMarked;
