/**
 * How a force field's atoms are spread over the ranks. Each atom has a <em>home</em> rank, which computes its forces. A
 * <em>ghost</em> is a copy of another rank's atom. An atom's <em>partners</em> are the atoms that its bonds tie it to:
 * its scaled or excluded pairs, and the atoms of its local frame. A <em>row</em> is an atom's place in a rank's tables.
 */
@NullMarked
package org.ankh.forcefield.atoms;

import org.jspecify.annotations.NullMarked;
