package org.ankh.study;

import java.util.Locale;
import java.util.Optional;
import org.ankh.plan.Tolerances;
import org.ankh.report.Names;
import org.ankh.report.RankCost;
import org.ankh.solver.Method;

/** The checks that a study makes on each real run. Each returns a description of the first fault that it finds. */
final class StudyChecks {
    /** With the same plan, the FMM adds up the same terms on any number of ranks. */
    private static final double ROUNDING = 1e-12;

    /** The share by which projected bytes may miss. The ghosts of neighbour lists are not counted exactly. */
    private static final double GHOST_MARGIN = 0.02;

    private StudyChecks() {}

    /** Compares each energy term of two runs, for one copy of the cell. */
    static Optional<String> energies(CaseResult run, CaseResult other, Tolerances tolerances) {
        boolean sameSum = run.method() == Method.FMM
                && other.method() == Method.FMM
                && run.atoms() == other.atoms()
                && run.parameters().equals(other.parameters());
        long copies = run.point().copies().count();
        for (String term : run.energies().keySet()) {
            // Otherwise each of the two runs is within the tolerance of the exact value.
            double allowed = sameSum && term.equals("permanent") ? ROUNDING : 2 * tolerances.energy();
            double found = run.energies().getOrDefault(term, 0.0) / copies;
            double expected = other.energies().getOrDefault(term, 0.0)
                    / other.point().copies().count();
            double bound =
                    tolerances.budget(run.atoms() / copies, expected, 0, 1).energy();
            double difference = Math.abs(found - expected) * tolerances.energy() / bound;
            if (!(difference <= allowed)) {
                String values = found + " kcal/mol for " + run.point() + ", but " + expected + " for " + other.point();
                return Optional.of("the energies disagree: the " + Names.words(term) + " energy per copy is " + values
                        + String.format(
                                Locale.ROOT, "; they differ by %.1e, and %.0e is allowed", difference, allowed));
            }
        }
        return Optional.empty();
    }

    /** Compares each rank's work, messages and bytes in a real run with the projection's counts for the same case. */
    static Optional<String> counts(CaseResult real, CaseResult counted) {
        boolean hasLists = real.energies().entrySet().stream()
                .anyMatch(term -> !term.getKey().equals("permanent") && term.getValue() != 0);
        for (int rank = 0; rank < real.ranks().size(); rank++) {
            RankCost found = real.ranks().get(rank);
            RankCost expected = counted.ranks().get(rank);
            if (found.messages() != expected.messages()
                    || Math.abs(found.bytes() - expected.bytes()) > (hasLists ? GHOST_MARGIN * found.bytes() : 0)
                    || !found.work().keySet().stream()
                            .allMatch(kind -> found.counted(kind) == expected.counted(kind))) {
                return Optional.of("rank " + rank + " has " + describe(found) + ", not " + describe(expected));
            }
        }
        return Optional.empty();
    }

    private static String describe(RankCost cost) {
        return cost.work() + ", " + cost.messages() + " messages and " + cost.bytes() + " bytes";
    }
}
