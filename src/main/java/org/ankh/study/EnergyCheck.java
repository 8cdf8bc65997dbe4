package org.ankh.study;

import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Tolerances;

/** Compares the energies of two runs, for one copy of the cell. */
record EnergyCheck(Tolerances tolerances) {
    /** With the same plan, the FMM sums the same terms on any number of ranks. */
    private static final double ROUNDING = 1e-12;

    /** How a run departs from another by more than their error bounds allow, if it does. */
    Optional<String> disagreement(Run run, Run other) {
        boolean sameSum = run.method() == Algorithm.FMM
                && other.method() == Algorithm.FMM
                && run.atoms() == other.atoms()
                && run.parameters().equals(other.parameters());
        // Each is within the tolerance of the exact value.
        double allowed = 2 * tolerances.energy();
        return compare("permanent", Run.Energy::permanent, sameSum ? ROUNDING : allowed, run, other)
                .or(() -> compare("polarization", Run.Energy::polarization, allowed, run, other));
    }

    private Optional<String> compare(
            String name, ToDoubleFunction<Run.Energy> term, double allowed, Run run, Run other) {
        long copies = run.point().copies().count();
        double found = term.applyAsDouble(run.energy()) / copies;
        double expected =
                term.applyAsDouble(other.energy()) / other.point().copies().count();
        double bound = tolerances.budget(run.atoms() / copies, expected, 0, 1).energy();
        double difference = Math.abs(found - expected) * tolerances.energy() / bound;
        if (difference <= allowed) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the energies disagree: the %s energy per copy is %s kcal/mol for %s, but %s for %s;"
                        + " they differ by %.1e, and %.0e is allowed",
                name,
                found,
                run.point(),
                expected,
                other.point(),
                difference,
                allowed));
    }
}
