/**
 * The energy of the permanent charges and multipoles, which the engine sums and bonded scaling corrects.
 */
@NullMarked
package org.ankh.forcefield.permanent;

import org.jspecify.annotations.NullMarked;
