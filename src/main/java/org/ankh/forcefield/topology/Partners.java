package org.ankh.forcefield.topology;

/**
 * The pairs whose interaction is scaled. Each pair is listed at both of its atoms with the same scales, and only if one
 * of them differs from 1. An atom can be a partner of its own image. Immutable.
 */
public final class Partners {
    /** No pair is scaled. */
    public static final Partners NONE = new Partners(Adjacency.NONE, new byte[0], new double[0][]);

    private final Adjacency links;
    private final byte[] relations;
    private final double[][] scales;

    /** Takes the arrays over: each entry's relation, and the scales of each relation. */
    Partners(Adjacency links, byte[] relations, double[][] scales) {
        this.links = links;
        this.relations = relations;
        this.scales = scales;
    }

    public Adjacency links() {
        return links;
    }

    /** The scale of an entry in a permanent term. */
    public double scale(int entry) {
        return scale(entry, 0);
    }

    /** One of the scales of an entry: {@link Polarization#D}, {@link Polarization#P} or {@link Polarization#MUTUAL}. */
    public double scale(int entry, int which) {
        return scales[relations[entry]][which];
    }
}
