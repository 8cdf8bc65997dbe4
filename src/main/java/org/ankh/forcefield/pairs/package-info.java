/** Corrections to the engine's Coulomb sum for chosen pairs of atoms: their lists, and bonded scaling. */
@NullMarked
package org.ankh.forcefield.pairs;

import org.jspecify.annotations.NullMarked;
