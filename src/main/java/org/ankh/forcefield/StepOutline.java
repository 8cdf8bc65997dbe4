package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import org.ankh.comm.Team;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.forcefield.polarization.Induction;
import org.ankh.forcefield.polarization.PolarizationEnergy;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.Moments;
import org.ankh.model.Output;

/**
 * What one step of a force field with one term asks of the engine and of the other ranks, whatever its size. It is
 * for counting the messages of runs that are too large to make.
 *
 * @param active whether the engine sums an atom of the topology
 * @param reach of damping in Å, or zero
 * @param shares the values that each ghost gets in each exchange, after its position
 * @param returnsGradients whether the ghosts that are partners send gradients back
 * @param sums the length of each of the dipole solver's reductions
 */
public record StepOutline(
        IntPredicate active,
        double reach,
        List<Pass> passes,
        List<Integer> shares,
        boolean returnsGradients,
        List<Integer> sums) {
    /** One of the engine. */
    public record Pass(Moments kind, Output output) {
        /** The sets of moments that go through the far field. */
        public int sets() {
            return Math.max(1, kind.dipoleSets());
        }
    }

    /** Whether a job has one term that counts, and no surface term. */
    public static boolean covers(Job job, Configuration unit) {
        try (Team team = Team.serial()) {
            List<CoulombSources> sources = unit.start(team, job).current().sources();
            return sources.size() == 1
                    && sources.get(0).counted()
                    && !unit.topology().vacuumSurface();
        }
    }

    /** For a job that it {@link #covers}, whose dipoles take so many iterations. Not collective. */
    public static StepOutline of(Job job, Configuration unit, int iterations) {
        try (Team team = Team.serial()) {
            TermSum terms = unit.start(team, job).current();
            CoulombSources only = terms.sources().get(0);
            Induction induction =
                    terms.polarization().map(PolarizationEnergy::induction).orElse(null);
            BitSet active = new BitSet();
            Arrays.stream(only.sites().rows())
                    .forEach(row -> active.set(terms.atoms().atom(row)));
            StepOutline outline = new StepOutline(
                    active::get,
                    induction == null ? 0 : induction.reach(),
                    new ArrayList<>(),
                    new ArrayList<>(List.of(only.rotate().columns())),
                    job.forces() && only.turns(),
                    new ArrayList<>());
            if (induction == null) {
                outline.passes.add(new Pass(only.kind(), job.forces() ? Output.FORCES : Output.ENERGY));
            } else {
                boolean mutual = job.polarization() == PolarizationMode.MUTUAL;
                outline.polarize(only, mutual, induction.dipoleKind(), iterations, job.forces());
            }
            return outline;
        }
    }

    private void polarize(CoulombSources term, boolean mutual, Moments dipoles, int iterations, boolean forces) {
        passes.add(new Pass(term.kind(), Output.POTENTIAL_GRADIENT));
        if (mutual) {
            passes.addAll(Collections.nCopies(iterations, new Pass(dipoles, Output.FIELDS)));
            sums.addAll(Collections.nCopies(iterations, Induction.SUMS_PER_SET * dipoles.dipoleSets()));
            int exchanges = iterations + (iterations + 1) * Induction.PRECONDITIONER_DEGREE;
            shares.addAll(Collections.nCopies(exchanges, dipoles.columns()));
        }
        if (forces) {
            shares.add(dipoles.columns());
            passes.add(new Pass(term.kind(), Output.FORCES));
            if (!mutual || dipoles == Moments.DIPOLE_PAIR) {
                passes.add(new Pass(Moments.DIPOLES, Output.FORCES));
            }
        }
    }
}
