package org.ankh.forcefield.vanderwaals;

import java.util.List;

/**
 * Gives the energy well of two kinds of atom, from the combining rules, the pairs of types and the free-energy window.
 */
final class PairWells {
    private final VanDerWaalsSettings settings;
    private final TypePairs typePairs;
    private final List<AtomKind> kinds;

    PairWells(VanDerWaalsSettings settings, TypePairs typePairs, List<AtomKind> kinds) {
        this.settings = settings;
        this.typePairs = typePairs;
        this.kinds = kinds;
    }

    /** The well before any factors, of an ordinary pair or of one that is three bonds apart. */
    Well combined(int first, int second, boolean oneFour) {
        AtomKind a = kinds.get(first);
        AtomKind b = kinds.get(second);
        Well special = typePairs.well(a.type(), b.type());
        if (special != null) {
            return special;
        }
        double radiusA = a.radius(oneFour);
        double radiusB = b.radius(oneFour);
        return new Well(
                settings.radiusRule().distance(radiusA, radiusB),
                settings.epsilonRule().epsilon(a.epsilon(oneFour), b.epsilon(oneFour), radiusA, radiusB),
                0);
    }

    /** A well with the two atoms' own factors on its depth, and with a soft core if the window gives the pair one. */
    Well weakened(Well well, int first, int second) {
        double depth =
                well.depth() * (kinds.get(first).factor() * kinds.get(second).factor());
        return isSoft(first, second)
                ? new Well(well.distance(), depth * settings.softDepth(), settings.softShift())
                : new Well(well.distance(), depth, 0);
    }

    boolean isSoft(int first, int second) {
        boolean a = kinds.get(first).alchemical();
        boolean b = kinds.get(second).alchemical();
        return settings.annihilates() ? a || b : a != b;
    }

    /** Whether any pair needs the formula with a soft core. */
    boolean anySoftCore() {
        return settings.softShift() != 0 && kinds.stream().anyMatch(AtomKind::alchemical);
    }

    /** False if a kind surely has no energy in any ordinary pair, as the hydrogens of TIP3P water have none. */
    boolean interacts(int kind) {
        AtomKind atom = kinds.get(kind);
        boolean byRule = atom.epsilon(false) > 0 || settings.epsilonRule() == EpsilonRule.ARITHMETIC;
        return atom.factor() != 0 && (byRule || atom.type() != TypePairs.UNPAIRED);
    }
}
