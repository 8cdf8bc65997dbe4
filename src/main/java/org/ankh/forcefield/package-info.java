/**
 * Evaluates a force field's electrostatics as a client of the engine, with a subpackage for each step.
 *
 * <p>A rank computes its <em>home</em> atoms. <em>Ghosts</em> are the other ranks' atoms that those need. Both are rows
 * of the same tables, home atoms first. Inside these packages values lack the Coulomb constant.
 */
@NullMarked
package org.ankh.forcefield;

import org.jspecify.annotations.NullMarked;
