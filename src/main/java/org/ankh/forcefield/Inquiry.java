package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;
import org.ankh.comm.Team;
import org.ankh.engine.ProbeSum;
import org.ankh.forcefield.analysis.AtomEnergies;
import org.ankh.forcefield.analysis.GroupEnergies;
import org.ankh.forcefield.analysis.Potentials;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.polarization.Induction;
import org.ankh.kernel.Dense;
import org.ankh.model.MapGrid;
import org.ankh.model.Table;
import org.ankh.plan.Budget;
import org.ankh.plan.Plan;
import org.ankh.plan.Region;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * Asks more of the step that an {@link Electrostatics} evaluated last. Results are in kcal/mol, Å and e, by the
 * caller's atoms. Every method is collective.
 *
 * <p>The energies come from the step's own plan. Their errors are measured once for each plan and kind of question,
 * and the plan is tightened if they are too large.
 */
public final class Inquiry {
    /** In kcal/mol: the least size that the tolerance on an atom's energy refers to. */
    private static final double LEAST_ENERGY = 0.1;

    /** The share of a bound that a measured error may take. Later frames get the rest. */
    private static final double ACCEPTED = 0.7;

    /** A group is measured anew if it is this much stronger than the one that was. */
    private static final double STRONGER = 1.25;

    /** Bounds what a rank holds of a map at a time, to about 300 MB. */
    private static final int POINTS_PER_ROUND = 1 << 21;

    private final Electrostatics electrostatics;
    private final Team team;
    private final Tolerances tolerances;
    private final ProbeSum probes;
    private @Nullable Plan measured;
    private double atomError;
    private double groupError;
    private double groupStrength;

    Inquiry(Electrostatics electrostatics, Team team, Request request, Tolerances tolerances) {
        this.electrostatics = electrostatics;
        this.team = team;
        this.tolerances = tolerances;
        probes = new ProbeSum(team, request, tolerances.force());
    }

    /** The permanent and the polarization energy of each atom in turn. They add up to the given totals. */
    public double[] atomEnergies(Totals totals) {
        Table energies = new Table();
        electrostatics.revisit(evaluation -> {
            LocalAtoms atoms = evaluation.atoms();
            double[] permanent = AtomEnergies.of(atoms, evaluation.terms());
            energies.reset(2, atoms.home());
            energies.spread(permanent, 0, 1);
            Induction induction = evaluation.last().induction();
            if (induction != null) {
                energies.spread(induction.atomEnergies(), 1, 1);
            }
            checkPlan();
            atomError = atomError >= 0 ? atomError : rms(AtomEnergies.errors(atoms, evaluation.terms()));
            double size = Math.max(rms(permanent), LEAST_ENERGY / coulomb());
            return atomError / (ACCEPTED * tolerances.force() * size);
        });
        double[] wanted = {totals.permanent(), totals.polarization()};
        for (int c = 0; c < wanted.length; c++) {
            double[] sums = sums(energies.column(c), energies.rows());
            team.ranks().sum(sums);
            settle(energies.column(c), energies.rows(), (wanted[c] / coulomb() - sums[0]) / sums[1]);
        }
        return electrostatics.fetch(energies, 2, coulomb(), new double[0]);
    }

    /** Row {@code group} of the energies between groups, given the group of each of the caller's atoms. */
    public double[] groupRow(int[] groups, int count, int group, Totals totals) {
        return groupRows(groups, count, group, group + 1, totals);
    }

    /** The whole symmetric matrix. Its upper triangle adds up to the permanent energy. */
    public double[][] groupMatrix(int[] groups, int count, Totals totals) {
        double[] rows = groupRows(groups, count, 0, count, totals);
        double[] upper = new double[count * (count + 1) / 2];
        for (int a = 0, at = 0; a < count; a++) {
            for (int b = a; b < count; b++) {
                upper[at++] = (rows[a * count + b] + rows[b * count + a]) / 2;
            }
        }
        double[] sums = sums(upper, upper.length);
        settle(upper, upper.length, (totals.permanent() - sums[0]) / sums[1]);
        double[][] matrix = new double[count][count];
        for (int a = 0, at = 0; a < count; a++) {
            for (int b = a; b < count; b++, at++) {
                matrix[a][b] = upper[at];
                matrix[b][a] = upper[at];
            }
        }
        return matrix;
    }

    private double[] groupRows(int[] groups, int count, int first, int end, Totals totals) {
        double[] rows = new double[(end - first) * count];
        electrostatics.revisit(evaluation -> {
            Table labels = electrostatics.deliver(
                    Arrays.stream(groups).asDoubleStream().toArray());
            GroupEnergies energies = new GroupEnergies(evaluation.atoms(), evaluation.terms(), labels, count);
            double[] strengths = energies.strengths();
            int strongest = first;
            for (int group = first; group < end; group++) {
                strongest = (float) strengths[group] > (float) strengths[strongest] ? group : strongest;
            }
            checkPlan();
            if (strengths[strongest] > STRONGER * groupStrength) {
                groupStrength = strengths[strongest];
                groupError = Math.max(groupError, energies.error(strongest));
            }
            long atoms = evaluation.atoms().source().atoms();
            Budget bounds = tolerances.budget(atoms, totals.permanent(), Double.POSITIVE_INFINITY, coulomb());
            double excess = groupError / (ACCEPTED * bounds.energy());
            if (!(excess > 1)) {
                double[] found = energies.rows(first, end);
                Arrays.setAll(rows, i -> coulomb() * found[i]);
            }
            return excess;
        });
        return rows;
    }

    /** The potential and the field at each atom in turn. */
    public double[] potentials() {
        return toFields(electrostatics.fetch(sources().atAtoms(), 4, coulomb(), new double[0]));
    }

    /** The same at each of this rank's probes. */
    public double[] potentials(Table points) {
        Table results = new Table();
        sources().at(points, true, results);
        return toFields(results.interleave(0, 4, coulomb(), new double[0]));
    }

    /** The space around the atoms. */
    public MapGrid mapGrid(double spacing, boolean rectangular) {
        LocalAtoms atoms = electrostatics.current().atoms();
        double[] extremes = Region.extremes(team.ranks(), atoms.cell().lattice(), atoms.positions());
        Arrays.setAll(extremes, i -> extremes[i] / atoms.cell().lattice().length(i % 3));
        return MapGrid.around(atoms.cell(), extremes, spacing, rectangular);
    }

    /** The potential at all points of a grid on rank 0, and nothing on the others. The ranks share the work. */
    public double[] potentials(MapGrid grid) {
        Ranks ranks = team.ranks();
        double[] values = new double[ranks.rank() == 0 ? grid.size() : 0];
        long rounds = (grid.size() - 1) / ((long) POINTS_PER_ROUND * ranks.size()) + 1;
        long pieces = rounds * ranks.size();
        Potentials sources = sources();
        Table points = new Table();
        Table results = new Table();
        Message message = new Message();
        for (long round = 0; round < rounds; round++) {
            long piece = round * ranks.size() + ranks.rank();
            int at = (int) (piece * grid.size() / pieces);
            grid.points(at, (int) ((piece + 1) * grid.size() / pieces), points);
            sources.at(points, false, results);
            message.clear().put(results.interleave(0, 1, coulomb(), new double[0]), 0, points.rows());
            if (ranks.rank() > 0) {
                ranks.send(0, Tag.OUTPUT, message);
            }
            for (int from = 0; from < ranks.size() && ranks.rank() == 0; from++) {
                Message part = from == 0 ? message : ranks.receive(from, Tag.OUTPUT, message);
                part.next(values, at, part.size());
                at += part.size();
            }
        }
        return values;
    }

    private Potentials sources() {
        Evaluation evaluation = electrostatics.current();
        Induction induction = evaluation.last().induction();
        return new Potentials(
                evaluation.atoms(), evaluation.terms(), induction == null ? null : induction.dipoles(), probes);
    }

    private static double[] toFields(double[] gradients) {
        Arrays.setAll(gradients, i -> i % 4 == 0 ? gradients[i] : 0 - gradients[i]);
        return gradients;
    }

    /** Forgets what was measured for another plan. */
    @SuppressWarnings("ReferenceEquality")
    private void checkPlan() {
        Plan plan = electrostatics.current().last().sites().engine().plan();
        if (plan != measured) {
            measured = plan;
            atomError = -1;
            groupError = 0;
            groupStrength = 0;
        }
    }

    private double coulomb() {
        return electrostatics.coulomb();
    }

    private double rms(double[] values) {
        double[] sums = {Dense.dot(values.length, values, 0, values, 0), values.length};
        team.ranks().sum(sums);
        return Math.sqrt(sums[0] / Math.max(1, sums[1]));
    }

    /** Of the values and of their sizes. */
    private static double[] sums(double[] values, int count) {
        return new double[] {
            Arrays.stream(values, 0, count).sum(),
            Arrays.stream(values, 0, count).map(Math::abs).sum()
        };
    }

    /** Shares out, by size, what rounding and the solver's last correction leave between some parts and their total. */
    private static void settle(double[] parts, int count, double share) {
        for (int i = 0; i < count && Double.isFinite(share); i++) {
            parts[i] += share * Math.abs(parts[i]);
        }
    }
}
