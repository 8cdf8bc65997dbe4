/**
 * What a force field says about each atom, and the rules that assign it: multipoles and their frames, scaled partners
 * and polarization groups.
 *
 * <p>Positions go with a topology only once {@link org.ankh.forcefield.topology.Bonds} has made the molecules whole.
 * Then nothing needs a minimum image: an atom's frame atom or partner j lies at r[j] plus the whole lattice vectors
 * that its {@link org.ankh.forcefield.topology.Shift} names. Shifts are zero except in molecules that are bonded to
 * their own images.
 */
@NullMarked
package org.ankh.forcefield.topology;

import org.jspecify.annotations.NullMarked;
