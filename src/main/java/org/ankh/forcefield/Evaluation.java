package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.List;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/** Evaluates all the terms on one division of the atoms among the ranks, and gives the results their units. */
final class Evaluation {
    private final Job job;
    private final LocalAtoms atoms;
    private final Ghosts ghosts;
    private final List<TermEvaluation> steps = new ArrayList<>();
    private final Tally totals = new Tally();
    private final double[] virial = new double[9];
    private final double[] squares = new double[2];
    private final Table forces = new Table();
    private final Table dipoles = new Table();
    private List<Term> terms;
    private Topology topology;

    /** Takes a summation for each of the {@link Term#of terms}. Collective. */
    Evaluation(Job job, Topology topology, LocalAtoms atoms, Homes homes, List<? extends Summation> summations) {
        this.job = job;
        this.topology = topology;
        this.atoms = atoms;
        ghosts = new Ghosts(atoms, homes);
        terms = Term.of(topology, job);
        for (int i = 0; i < terms.size(); i++) {
            Summation tinfoil = summations.get(i);
            Summation summation = topology.vacuumSurface() ? new VacuumSurface(tinfoil, atoms.loops()) : tinfoil;
            steps.add(new TermEvaluation(atoms, ghosts, summation, terms.get(i), job));
        }
        ghosts.connect();
    }

    LocalAtoms atoms() {
        return atoms;
    }

    /** Moves the atoms to a frame. */
    @SuppressWarnings("ReferenceEquality")
    void move(Configuration unit) {
        if (unit.topology() != topology) {
            topology = unit.topology();
            terms = Term.of(topology, job);
        }
        atoms.move(unit);
    }

    /** The global moments of a term on the home atoms, where they were last moved. Collective. */
    Table moments(int term) {
        return steps.get(term).rotate(terms.get(term));
    }

    /** Collective. */
    Evaluated run(Configuration unit, Bounds bounds) {
        move(unit);
        double coulomb = topology.coulomb();
        double polarization = 0;
        totals.clear();
        for (int i = 0; i < steps.size(); i++) {
            TermEvaluation step = steps.get(i);
            polarization += step.evaluate(terms.get(i), unit, bounds, totals);
            if (job.forces() && i == 0) {
                atoms.loops().assign(forces, -coulomb, step.loads(), 3);
            } else if (job.forces()) {
                atoms.loops().add(forces, -coulomb, step.loads(), 3);
            }
        }
        Induction induction = steps.get(steps.size() - 1).induction();
        if (induction != null) {
            atoms.loops().assign(dipoles, 1, induction.dipoles(), 3);
        }
        // Moments without a frame cannot pass their torque on, and leave an antisymmetric part, which is no stress.
        for (int i = 0; i < virial.length && job.forces(); i++) {
            virial[i] = 0.5 * coulomb * (totals.virial(i / 3, i % 3) + totals.virial(i % 3, i / 3));
        }
        return new Evaluated(
                atoms.tiling().atoms(),
                coulomb * totals.energy(),
                coulomb * polarization,
                virial,
                atoms.numbers(),
                forces,
                dipoles,
                induction == null ? 0 : induction.iterations());
    }

    /** The sizes of the last result. Collective. */
    Sizes sizes(Evaluated result) {
        if (forces.columns() + dipoles.columns() > 0) {
            atoms.loops().sum(squares, (from, to, sums) -> {
                sums[0] = squaredNorm(forces, from, to);
                sums[1] = squaredNorm(dipoles, from, to);
            });
        }
        return new Sizes(
                Math.abs(result.permanent()),
                Math.abs(result.polarization()),
                Math.sqrt(squares[0] / result.atoms()),
                Math.sqrt(squares[1] / result.atoms()));
    }

    private static double squaredNorm(Table table, int from, int to) {
        double sum = 0;
        for (int c = 0; c < table.columns(); c++) {
            double[] values = table.column(c);
            for (int row = from; row < to; row++) {
                sum += values[row] * values[row];
            }
        }
        return sum;
    }
}
