package org.ankh.forcefield.topology;

import java.util.List;

/**
 * How an optional term treats one of an atom's partners.
 *
 * @param bonds from 1 for a 1-2 pair to 4 for a 1-5 pair that the term {@linkplain TermDeclaration#listsPairs lists};
 *     otherwise 0
 * @param scale the factor on the pair's energy
 * @param values those of a pair that was given one by one; otherwise none
 */
public record TermPair(int bonds, double scale, List<Double> values) {
    /** A partner that is listed only because the atom names it, or as a step along the bonds to another. */
    public static final TermPair ORDINARY = new TermPair(0, 1, List.of());
}
