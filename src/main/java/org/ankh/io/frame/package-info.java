/**
 * What the readers of all formats have in common: the parts of a trajectory frame, and the checks of its cell and
 * atoms.
 */
@NullMarked
package org.ankh.io.frame;

import org.jspecify.annotations.NullMarked;
