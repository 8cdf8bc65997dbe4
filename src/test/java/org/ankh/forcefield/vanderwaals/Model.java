package org.ankh.forcefield.vanderwaals;

import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.ankh.forcefield.pairterm.Chains;
import org.ankh.forcefield.pairterm.DoubleLoop;
import org.ankh.solver.ForceField;

/**
 * A van der Waals force field for {@link Chains} that uses every kind of parameter, with its energy written out as the
 * literature gives it. The first two chains are alchemical, and the ends of the first are an explicit pair.
 */
final class Model implements DoubleLoop.Definition {
    private static final double[] RADII = {1.9, 1.7, 1.75, 1.2, 1.6, 1.4};
    private static final double[] EPSILONS = {0.1, 0.2, 0.11, 0, 0.15, 0.03};
    private static final double[] RADII_14 = {1.5, Double.NaN, Double.NaN, Double.NaN, 1.3, Double.NaN};
    private static final double[] EPSILONS_14 = {0.02, Double.NaN, Double.NaN, 0.05, Double.NaN, Double.NaN};
    private static final double[] FACTORS = {1, 1, 1, 1, 0.8, 1};
    private static final double[] SCALES = {0, 0.001, 1, 0.7};
    private static final int ALCHEMICAL = 2 * Chains.LENGTH;

    private final Map<String, String> settings = new HashMap<>(Map.of(
            "form", "lennard-jones",
            "radius_rule", "arithmetic",
            "epsilon_rule", "geometric",
            "coupling", "decouple",
            "lambda", "1",
            "cutoff", "9",
            "taper", "8.1"));

    /** How much the radius grows from atom to atom, which gives each atom a kind of its own. */
    private final double growth;

    private final double cutoff;
    private final double taper;
    private final double lambda;

    /** From changes to the settings, such as "form=buffered-14-7 cutoff=12". */
    Model(String changes, double growth) {
        this.growth = growth;
        for (String change : changes.split(" ", -1)) {
            settings.put(change.substring(0, change.indexOf('=')), change.substring(change.indexOf('=') + 1));
        }
        cutoff = Double.parseDouble(settings.get("cutoff"));
        taper = Double.parseDouble(settings.get("taper"));
        lambda = Double.parseDouble(settings.get("lambda"));
    }

    Model(String changes) {
        this(changes, 0);
    }

    ForceField field(Chains chains) {
        int atoms = chains.atoms();
        ForceField.Builder builder = chains.forceField().term(VanDerWaals.NAME);
        Map.of(
                        "radius",
                                IntStream.range(0, atoms)
                                        .mapToDouble(i -> radius(i, false))
                                        .toArray(),
                        "epsilon", chains.repeated(EPSILONS),
                        "radius_14", chains.repeated(RADII_14),
                        "epsilon_14", chains.repeated(EPSILONS_14),
                        "epsilon_factor", chains.repeated(FACTORS),
                        "type", chains.repeated(10, 11, 12, 13, 14, 15),
                        "reduction", chains.repeated(0, 0, 0, 0, 0, reduction()),
                        "parent",
                                IntStream.range(0, atoms)
                                        .mapToDouble(i -> i % 6 == 5 ? i - 1 : -1)
                                        .toArray(),
                        "alchemical",
                                IntStream.range(0, atoms)
                                        .mapToDouble(i -> i < ALCHEMICAL ? 1 : 0)
                                        .toArray())
                .forEach((name, values) -> builder.parameter("van_der_waals." + name, values));
        settings.forEach((name, value) -> builder.setting("van_der_waals." + name, value));
        return builder.parameter("van_der_waals.scales", SCALES)
                .parameter("van_der_waals.type_pairs", 15, 12, 9, 9, 12, 15, 3.3, 0.4, 77, 10, 1, 1)
                .parameter("van_der_waals.pairs", 0, 5, 0.5, 5.2, 0.9)
                .build();
    }

    @Override
    public double cutoff() {
        return cutoff;
    }

    @Override
    public double reduction() {
        return 0.85;
    }

    private double radius(int atom, boolean oneFour) {
        return oneFour && !Double.isNaN(RADII_14[atom % 6]) ? RADII_14[atom % 6] : RADII[atom % 6] + growth * atom;
    }

    private static double epsilon(int atom, boolean oneFour) {
        return oneFour && !Double.isNaN(EPSILONS_14[atom % 6]) ? EPSILONS_14[atom % 6] : EPSILONS[atom % 6];
    }

    @Override
    public double energy(int i, int j, boolean bonded, boolean within, double r) {
        int bonds = bonded ? Chains.bondsApart(i, j) : -1;
        if (bonds == 5 && i == 0) {
            return 0.5 * pair(i, j, 5.2, 0.9, r);
        }
        double x = taper < cutoff ? Math.max(0, (r - taper) / (cutoff - taper)) : 0;
        double factor = within ? 1 - 10 * Math.pow(x, 3) + 15 * Math.pow(x, 4) - 6 * Math.pow(x, 5) : 0;
        return factor * (bonds > 0 && bonds < 5 ? SCALES[bonds - 1] : 1) * unswitched(i, j, bonds == 3, r);
    }

    double unswitched(int i, int j, boolean oneFour, double r) {
        if (Math.min(i % 6, j % 6) == 2 && Math.max(i % 6, j % 6) == 5) {
            return pair(i, j, 3.3, 0.4, r);
        }
        double a = radius(i, oneFour);
        double b = radius(j, oneFour);
        double distance = switch (settings.get("radius_rule")) {
            case "arithmetic" -> a + b;
            case "geometric" -> Math.sqrt(4 * a * b);
            default -> 2 * (Math.pow(a, 3) + Math.pow(b, 3)) / (a * a + b * b);
        };
        double e = epsilon(i, oneFour);
        double f = epsilon(j, oneFour);
        double depth = switch (settings.get("epsilon_rule")) {
            case "geometric" -> Math.sqrt(e * f);
            case "arithmetic" -> (e + f) / 2;
            case "harmonic" -> 2 / (1 / e + 1 / f);
            case "hhg" -> 4 / Math.pow(1 / Math.sqrt(e) + 1 / Math.sqrt(f), 2);
            default -> 2 * Math.sqrt(e * f) * Math.pow(a * b, 3) / (Math.pow(a, 6) + Math.pow(b, 6));
        };
        return pair(i, j, distance, depth, r);
    }

    private double pair(int i, int j, double distance, double depth, double r) {
        int inWindow = (i < ALCHEMICAL ? 1 : 0) + (j < ALCHEMICAL ? 1 : 0);
        double coupled =
                inWindow == 1 || (inWindow == 2 && settings.get("coupling").equals("annihilate")) ? lambda : 1;
        double epsilon = depth * FACTORS[i % 6] * FACTORS[j % 6];
        if (settings.get("form").equals("lennard-jones")) {
            double s = 0.5 * (1 - coupled) + Math.pow(r / (distance / Math.pow(2, 1 / 6.0)), 6);
            return 4 * coupled * epsilon * (1 / (s * s) - 1 / s);
        }
        double shift = 0.7 * (1 - coupled) * (1 - coupled);
        double rho = r / distance;
        return Math.pow(coupled, 5)
                * epsilon
                * Math.pow(1.07, 7)
                / (shift + Math.pow(rho + 0.07, 7))
                * (1.12 / (shift + Math.pow(rho, 7) + 0.12) - 2);
    }
}
