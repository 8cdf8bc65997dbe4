/**
 * Evaluates any short-range pair term, such as van der Waals: its energy, forces and virial, with exclusions and scaled
 * pairs, on any ranks and threads. A term states its physics as a {@link org.ankh.forcefield.pairterm.PairPotential},
 * and hands that to a {@link org.ankh.forcefield.pairterm.PairTerm}. See docs/internals/terms.md.
 */
@NullMarked
package org.ankh.forcefield.pairterm;

import org.jspecify.annotations.NullMarked;
