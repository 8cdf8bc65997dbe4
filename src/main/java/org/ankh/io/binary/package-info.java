/** Binary trajectories: DCD, XTC and Amber's NetCDF. */
@NullMarked
package org.ankh.io.binary;

import org.jspecify.annotations.NullMarked;
