/** The text formats that hold only positions and a cell: GROMACS's .gro and Amber's restart file. */
@NullMarked
package org.ankh.io.coordinates;

import org.jspecify.annotations.NullMarked;
