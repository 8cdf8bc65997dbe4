/**
 * Evaluates a force field's electrostatics as a client of the engine: local frames, scaled pairs and induced dipoles.
 *
 * <p>Every rank has the topology and positions of the unit cell, and works on its own <em>home</em> atoms of the tiled
 * system. <em>Ghosts</em> are the other atoms and images that those need. Both are rows of the same tables, home atoms
 * first. Inside the package values lack the Coulomb constant.
 */
@NullMarked
package org.ankh.forcefield;

import org.jspecify.annotations.NullMarked;
