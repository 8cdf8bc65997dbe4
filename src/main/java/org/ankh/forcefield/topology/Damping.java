package org.ankh.forcefield.topology;

/**
 * Thole's damping parameters of an atom or a pair. Zero means undamped.
 *
 * @param thole a, in s = a ρ³
 * @param direct aD, in s = aD ρ^1.5
 */
public record Damping(double thole, double direct) {
    /** The value of a pair: the smaller of those of its atoms, or the larger where the smaller is zero. */
    public static double combine(double a, double b) {
        return Math.min(a, b) == 0 ? Math.max(a, b) : Math.min(a, b);
    }
}
