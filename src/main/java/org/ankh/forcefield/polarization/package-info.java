/** The polarization term: Thole damping, the solver for the induced dipoles with its predictor, and their forces. */
@NullMarked
package org.ankh.forcefield.polarization;

import org.jspecify.annotations.NullMarked;
