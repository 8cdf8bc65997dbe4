package org.ankh.forcefield.topology;

/**
 * Thole's damping parameters of an atom or a pair. Zero means undamped.
 *
 * @param thole a, in s = a ρ³
 * @param direct aD, in s = aD ρ^1.5
 */
public record Damping(double thole, double direct) {
    /** The pair's values: the smaller of each, or the larger where the smaller is zero. */
    Damping with(Damping other) {
        double a = combine(thole, other.thole);
        double aD = combine(direct, other.direct);
        return a == thole && aD == direct ? this : new Damping(a, aD);
    }

    /** The value of a pair, from those of its atoms. */
    public static double combine(double a, double b) {
        return Math.min(a, b) == 0 ? Math.max(a, b) : Math.min(a, b);
    }
}
