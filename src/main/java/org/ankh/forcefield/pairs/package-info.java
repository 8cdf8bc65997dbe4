/** Lists of chosen pairs, and the bonded scaling of the permanent energy. */
@NullMarked
package org.ankh.forcefield.pairs;

import org.jspecify.annotations.NullMarked;
