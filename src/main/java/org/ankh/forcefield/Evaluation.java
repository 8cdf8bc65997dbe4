package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.engine.Demand;
import org.ankh.engine.Engine;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.analysis.EvaluatedTerm;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.polarization.Induction;
import org.ankh.forcefield.polarization.Step;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.kernel.Dense;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.plan.Tolerances;

/** Evaluates all the terms on one division of the atoms among the ranks. Every method that computes is collective. */
final class Evaluation {
    /** The atoms want new homes once this share of a sample has strayed. */
    private static final double MOST_STRAYS = 0.25;

    /**
     * What is summed with the totals: squares of gradients and dipoles, undefined frames, strays and their sample, the
     * polarization energy, and coinciding pairs.
     */
    private static final int GRADIENTS = 0;

    private static final int DIPOLES = 1;
    private static final int UNDEFINED = 2;
    private static final int STRAYS = 3;
    private static final int SAMPLED = 4;
    private static final int POLARIZATION = 5;
    private static final int COINCIDING = 6;

    private final LocalAtoms atoms;
    private final double coulomb;
    private final List<TermEvaluation> steps = new ArrayList<>();
    private final double[] squares;
    private final double[] netCharges;
    private final ErrorShares shares;
    private final double[] sums = new double[Electrostatics.SUMS];
    private final Strays strays;
    private List<Engine> used = List.of();
    private Totals totals = new Totals(0, 0, new double[9], 0);

    Evaluation(LocalAtoms atoms, PolarizationMode mode, double coulomb, Tolerances tolerances) {
        this.atoms = atoms;
        this.coulomb = coulomb;
        strays = new Strays(atoms);
        for (Term term : Term.of(atoms.topology(), mode)) {
            steps.add(new TermEvaluation(atoms, term, tolerances));
        }
        int last = 3 * steps.size();
        double[] all = new double[last + 1 + steps.size()];
        for (int i = 0; i < steps.size(); i++) {
            Table moments = steps.get(i).rotate();
            System.arraycopy(steps.get(i).term().kind().squareSums(moments), 0, all, 3 * i, 3);
            all[last + 1 + i] =
                    Arrays.stream(moments.column(0), 0, atoms.home()).sum();
        }
        for (int row = 0; row < atoms.home() && last().induction() != null; row++) {
            double alpha = last().term().polarizability(atoms.atom(row));
            all[last] += alpha * alpha;
        }
        atoms.team().ranks().sum(all);
        squares = Arrays.copyOf(all, last);
        netCharges = Arrays.copyOfRange(all, last + 1, all.length);
        double count = Math.max(1, atoms.source().atoms());
        double strength = Math.sqrt((all[last - 3] + all[last - 2] + all[last - 1]) / count);
        shares = new ErrorShares(tolerances, coulomb, steps.size(), Math.sqrt(all[last] / count), strength);
        refuseUndefinedFrames();
    }

    LocalAtoms atoms() {
        return atoms;
    }

    List<TermEvaluation> steps() {
        return steps;
    }

    TermEvaluation last() {
        return steps.get(steps.size() - 1);
    }

    /** Whether the last run was with these engines. */
    @SuppressWarnings("ReferenceEquality")
    boolean ranWith(List<Engine> engines) {
        return used == engines;
    }

    /** As the last run left them. */
    List<EvaluatedTerm> terms() {
        return steps.stream().map(TermEvaluation::evaluated).toList();
    }

    ErrorShares shares() {
        return shares;
    }

    Demand demand(boolean forces) {
        for (int i = 0; i < netCharges.length; i++) {
            atoms.cell().checkCharge(netCharges[i], squares[3 * i]);
        }
        return new Demand(atoms.cell(), atoms.source().atoms(), squares, forces);
    }

    Totals totals() {
        return totals;
    }

    /** The gradient in the first three columns, after a run with forces. */
    Table gradients() {
        return steps.get(0).derivatives();
    }

    /** Whether many atoms had strayed in the last run. */
    boolean strayed() {
        return sums[STRAYS] > MOST_STRAYS * sums[SAMPLED];
    }

    /** Whether the engines of the last run can take the atoms in this cell. Not collective. */
    boolean canPlaceAhead(Cell cell) {
        return steps.stream().allMatch(step -> step.sites().canPlaceAhead(cell));
    }

    /** Does the next run's sorting into leaves, if that run keeps the engines. */
    void placeAhead() {
        steps.forEach(step -> step.sites().placeAhead(atoms.cell(), atoms.positions()));
    }

    /** Takes {@link #placeAhead} back. Not collective. */
    void unplace() {
        steps.forEach(step -> step.sites().unplace());
    }

    Magnitudes run(List<Engine> engines, ErrorBounds bounds, boolean forces, Step step) {
        used = engines;
        Tally whole = new Tally();

        Arrays.fill(sums, 0);
        for (int i = 0; i < steps.size(); i++) {
            sums[POLARIZATION] += steps.get(i).evaluate(engines.get(i), bounds, forces, step, whole);
            if (forces && i > 0) {
                atoms.loops().add(gradients(), 1, steps.get(i).derivatives(), 3);
            }
            sums[COINCIDING] += steps.get(i).wronglySkipped();
            sums[UNDEFINED] += steps.get(i).frames().undefined() < 0 ? 0 : 1;
        }
        Induction induction = last().induction();
        sums[GRADIENTS] = forces ? Dense.squaredNorm(gradients()) : 0;
        sums[DIPOLES] = induction != null ? Dense.squaredNorm(induction.dipoles()) : 0;
        sums[STRAYS] = strays.count(engines.get(engines.size() - 1));
        sums[SAMPLED] = strays.sampled();
        atoms.team().profile().lap(Phase.CORRECTIONS);
        atoms.team().ranks().sum(whole, sums);
        atoms.team().profile().lap(Phase.EXCHANGE);
        if (sums[UNDEFINED] > 0) {
            refuseUndefinedFrames();
        }

        if (sums[COINCIDING] > 0) {
            throw new ComputationException("two atoms that interact coincide");
        }
        double polarization = sums[POLARIZATION];
        if (!Double.isFinite(whole.energy() + polarization + sums[GRADIENTS] + sums[DIPOLES])) {
            throw new ComputationException("the results are not finite: look for atoms that almost coincide");
        }
        // Moments without a frame cannot pass their torque on, and leave an antisymmetric part, which is no stress.
        double[] virial = new double[9];
        for (int i = 0; i < virial.length; i++) {
            virial[i] = 0.5 * coulomb * (whole.virial(i / 3, i % 3) + whole.virial(i % 3, i / 3));
        }
        totals = new Totals(
                coulomb * whole.energy(),
                coulomb * polarization,
                virial,
                induction == null ? 0 : induction.iterations());
        double count = Math.max(1, atoms.source().atoms());
        return new Magnitudes(
                totals.permanent(),
                totals.polarization(),
                forces ? coulomb * Math.sqrt(sums[GRADIENTS] / count) : Double.POSITIVE_INFINITY,
                Math.sqrt(sums[DIPOLES] / count));
    }

    private void refuseUndefinedFrames() {
        double index = -1;
        for (TermEvaluation step : steps) {
            index = Math.max(index, (double) step.frames().undefined());
        }
        index = atoms.team().ranks().max(index);
        if (index >= 0) {
            throw atoms.source()
                    .error((long) index, "has no local frame: the atoms that define it coincide or lie on a line");
        }
    }
}
