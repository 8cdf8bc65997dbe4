/** Induced dipoles: damped pairs, the solver and its predictor, and their forces. */
@NullMarked
package org.ankh.forcefield.polarization;

import org.jspecify.annotations.NullMarked;
