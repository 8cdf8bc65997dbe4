/**
 * What a force field says about each atom: multipoles and their frames, scaled partners and polarization groups.
 *
 * <p>In the first frame, once {@link org.ankh.forcefield.topology.Bonds} has made the molecules whole, an atom's
 * partner j lies at r[j] plus the whole lattice vectors that its {@link org.ankh.forcefield.topology.LatticeShift}
 * names. Shifts tell the images of an atom apart, and say which copy of a tiled system a partner belongs to.
 */
@NullMarked
package org.ankh.forcefield.topology;

import org.jspecify.annotations.NullMarked;
