package org.ankh.forcefield.topology;

import java.util.List;

/**
 * The <em>partners</em> of each atom in one term: the atoms with which it forms a scaled pair, those that it names, as
 * in its local frame, and those on the path of bonds to any of them. A scaled pair is listed at both of its atoms with
 * the same scales. An atom can be a partner of its own image. Immutable.
 *
 * <p>Each partner is reached by one step to the nearest image, from the atom itself or from an earlier partner. So the
 * separations follow the bonds, however the atoms are wrapped and however small the cell.
 *
 * @param previous for each entry the place of the one before it
 * @param relations for each entry its index into the scales
 * @param <S> a term's scales of a pair
 */
public record Partners<S>(Adjacency links, short[] previous, int[] relations, List<S> scales) {
    /** No atom has an electrostatic partner. */
    public static final Partners<PairScales> NONE = new Partners<>(Adjacency.NONE, new short[0], new int[0], List.of());

    /** The {@link #previous} of a partner that is one step from the atom itself. */
    public static final int DIRECT = -1;

    /** The place in the atom's own list of the partner that an entry is one step from, or {@link #DIRECT}. */
    public int previous(int entry) {
        return previous[entry];
    }

    public S scales(int entry) {
        return scales.get(relations[entry]);
    }
}
