/**
 * Evaluates a force field as a list of terms. The subpackage {@code term} has their interface, and each term and each
 * stage of a step has a subpackage of its own.
 *
 * <p>A rank computes its <em>home</em> atoms. <em>Ghosts</em> are the other ranks' atoms that the home atoms need. Both
 * are rows of the same tables, home atoms first. Inside the electrostatic terms, values lack the Coulomb constant.
 */
@NullMarked
package org.ankh.forcefield;

import org.jspecify.annotations.NullMarked;
