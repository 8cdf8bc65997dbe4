/** PQR files, and the coordinates of PDB files. */
@NullMarked
package org.ankh.io.pqr;

import org.jspecify.annotations.NullMarked;
