/**
 * How a rank gets the topology of the atoms that it computes: from a whole topology that it holds, or from the ranks
 * that store those atoms.
 */
@NullMarked
package org.ankh.forcefield.description;

import org.jspecify.annotations.NullMarked;
