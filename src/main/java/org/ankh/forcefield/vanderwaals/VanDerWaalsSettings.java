package org.ankh.forcefield.vanderwaals;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ankh.forcefield.topology.TermConstants;

/**
 * The settings of the van der Waals term, read from their text and checked.
 *
 * @param taper where the switch starts, in Å; at the cutoff if there is no switch
 * @param annihilates whether a free-energy window also weakens the pairs among its own atoms
 * @param softDepth the factor on the depth of the pairs that the window weakens
 * @param softShift the shift of those pairs' soft core
 */
record VanDerWaalsSettings(
        FunctionalForm form,
        RadiusRule radiusRule,
        EpsilonRule epsilonRule,
        double cutoff,
        double taper,
        TailMethod tail,
        double lambda,
        boolean annihilates,
        double softDepth,
        double softShift) {

    /** The text of a setting whose value follows from the other settings unless it is given. */
    private static final String AUTOMATIC = "auto";

    private static final String BUFFERED = "buffered-14-7";
    private static final String LENNARD_JONES = "lennard-jones";

    /** Each setting with the text that it has unless given. */
    static Map<String, String> defaults() {
        Map<String, String> defaults = new LinkedHashMap<>();
        defaults.put("form", LENNARD_JONES);
        defaults.put("radius_rule", "arithmetic");
        defaults.put("epsilon_rule", "geometric");
        defaults.put("cutoff", "Infinity");
        defaults.put("taper", "Infinity");
        defaults.put("tail", "none");
        defaults.put("delta", "0.07");
        defaults.put("gamma", "0.12");
        defaults.put("lambda", "1");
        defaults.put("coupling", "decouple");
        defaults.put("soft_core_power", AUTOMATIC);
        defaults.put("soft_core_alpha", AUTOMATIC);
        return defaults;
    }

    /** Throws an error that names the first setting that cannot be used. */
    static VanDerWaalsSettings of(TermConstants given) {
        boolean buffered = choice(given, "form", List.of(LENNARD_JONES, BUFFERED)) == 1;
        FunctionalForm form = buffered
                ? new FunctionalForm.Buffered(size(given, "delta"), size(given, "gamma"))
                : new FunctionalForm.LennardJones();
        double cutoff = distance(given, "cutoff");
        double lambda = given.number("lambda");
        if (lambda < 0 || lambda > 1) {
            throw given.wrong("lambda", "from 0 to 1");
        }
        return new VanDerWaalsSettings(
                form,
                choice(given, "radius_rule", RadiusRule.values()),
                choice(given, "epsilon_rule", EpsilonRule.values()),
                cutoff,
                Math.min(cutoff, distance(given, "taper")),
                choice(given, "tail", TailMethod.values()),
                lambda,
                choice(given, "coupling", List.of("decouple", "annihilate")) == 1,
                Math.pow(lambda, size(given, "soft_core_power", buffered ? 5 : 1)),
                form.shift(size(given, "soft_core_alpha", buffered ? 0.7 : 0.5), lambda));
    }

    private static double distance(TermConstants given, String name) {
        if (given.number(name) <= 0) {
            throw given.wrong(name, "a positive distance in Å");
        }
        return given.number(name);
    }

    private static double size(TermConstants given, String name) {
        if (given.number(name) < 0 || Double.isInfinite(given.number(name))) {
            throw given.wrong(name, "a finite number that is not negative");
        }
        return given.number(name);
    }

    private static double size(TermConstants given, String name, double usual) {
        return given.setting(name).equals(AUTOMATIC) ? usual : size(given, name);
    }

    private static <E extends Enum<E>> E choice(TermConstants given, String name, E[] options) {
        List<String> texts = Arrays.stream(options)
                .map(option -> option.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        return options[choice(given, name, texts)];
    }

    private static int choice(TermConstants given, String name, List<String> options) {
        int index = options.indexOf(given.setting(name).strip().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw given.wrong(name, "one of " + String.join(", ", options));
        }
        return index;
    }
}
