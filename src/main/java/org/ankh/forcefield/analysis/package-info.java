/** What else an evaluated step can tell: energies by atom and by group, and potentials. */
@NullMarked
package org.ankh.forcefield.analysis;

import org.jspecify.annotations.NullMarked;
