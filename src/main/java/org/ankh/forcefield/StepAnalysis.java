package org.ankh.forcefield;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.engine.Engine;
import org.ankh.engine.MeasuredErrors;
import org.ankh.engine.ProbeSum;
import org.ankh.forcefield.analysis.AtomEnergies;
import org.ankh.forcefield.analysis.GroupEnergies;
import org.ankh.forcefield.analysis.Potentials;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.PermanentEnergy;
import org.ankh.kernel.Dense;
import org.ankh.model.ComputationException;
import org.ankh.model.MapGrid;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.Tag;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Region;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;

/**
 * Splits the energy of the step that a {@link ForceFieldStep} evaluated last, and gives its potentials. The public
 * {@code Analysis} calls it. Results are in kcal/mol, Å and e, by the caller's atoms. Every method is collective.
 *
 * <p>The electrostatic energies come from the step's own plan. Each kind of result measures its own errors, and the
 * tolerance control makes a finer plan if they are too large.
 */
public final class StepAnalysis {
    /** In kcal/mol: the least size that the tolerance on an atom's energy refers to. */
    private static final double LEAST_ENERGY = 0.1;

    /** A group is measured anew if it is this much stronger than the one that was. */
    private static final double STRONGER = 1.25;

    /** Bounds what a rank holds of a map at a time, to about 300 MB. */
    private static final int POINTS_PER_ROUND = 1 << 21;

    private final ForceFieldStep step;
    private final Team team;
    private final Tolerances tolerances;
    private final ProbeSum probes;
    private final MeasuredErrors atomError = new MeasuredErrors();
    private final MeasuredErrors groupError = new MeasuredErrors();

    StepAnalysis(ForceFieldStep step, Team team, Request request, Tolerances tolerances) {
        this.step = step;
        this.team = team;
        this.tolerances = tolerances;
        probes = new ProbeSum(team, request, tolerances.force());
    }

    /** The permanent and the polarization energy of each atom in turn. They add up to the given totals. */
    public double[] atomEnergies(Totals totals) {
        Table energies = new Table();
        step.analyse(terms -> {
            LocalAtoms atoms = terms.atoms();
            double[] permanent = AtomEnergies.of(atoms, terms.sources());
            Arrays.setAll(permanent, row -> coulomb() * permanent[row]);
            energies.reset(2, atoms.home());
            energies.spread(permanent, 0, 1);
            terms.polarization().ifPresent(term -> energies.spread(term.atomEnergies(), 1, 1));
            double error = atomError
                    .get(terms.engines(), () -> new double[] {rms(AtomEnergies.errors(atoms, terms.sources()))})[0];
            return coulomb() * error / (tolerances.force() * Math.max(rms(permanent), LEAST_ENERGY));
        });
        // A finer plan may have been made since the totals, and then both have an error.
        addUp(energies.column(0), energies.rows(), team.ranks(), totals.permanent(), 2 * tolerances.energy());
        // The atoms' energies are of first order in what the dipoles lack, and their total is of second order.
        double loose = Tolerances.LOOSE * Math.max(tolerances.force(), tolerances.energy());
        addUp(energies.column(1), energies.rows(), team.ranks(), totals.polarization(), loose);
        return step.fetch(energies, 2, 1, new double[0]);
    }

    /** The energy of each atom in an optional term. */
    public double[] atomEnergies(String term, Totals totals) {
        Table energies = new Table(1, step.current().atoms().home());
        energies.spread(step.current().optional(term).atomEnergies(), 0, 1);
        addUp(energies.column(0), energies.rows(), team.ranks(), totals.energy(term), 2 * tolerances.energy());
        return step.fetch(energies, 1, 1, new double[0]);
    }

    /** The whole symmetric matrix of a named energy between groups. Its upper triangle adds up to that energy. */
    public double[][] groupMatrix(String term, int[] groups, int count, Totals totals) {
        double[] rows = groupRows(term, groups, count, 0, count, totals);
        double[] upper = new double[count * (count + 1) / 2];
        for (int a = 0, at = 0; a < count; a++) {
            for (int b = a; b < count; b++) {
                upper[at++] = (rows[a * count + b] + rows[b * count + a]) / 2;
            }
        }
        addUp(upper, upper.length, Ranks.single(), totals.energy(term), 2 * tolerances.energy());
        double[][] matrix = new double[count][count];
        for (int a = 0, at = 0; a < count; a++) {
            for (int b = a; b < count; b++, at++) {
                matrix[a][b] = upper[at];
                matrix[b][a] = upper[at];
            }
        }
        return matrix;
    }

    /** The rows from {@code first} up to {@code end} of that matrix, given the group of each of the caller's atoms. */
    public double[] groupRows(String term, int[] groups, int count, int first, int end, Totals totals) {
        double[] labels = Arrays.stream(groups).asDoubleStream().toArray();
        if (!term.equals(PermanentEnergy.NAME)) {
            double[] rows = step.current().optional(term).groupEnergies(step.deliver(labels), count, first, end);
            team.ranks().sum(rows);
            return rows;
        }
        double[] rows = new double[(end - first) * count];
        step.analyse(terms -> {
            GroupEnergies energies = new GroupEnergies(terms.atoms(), terms.sources(), step.deliver(labels), count);
            Budget bounds = tolerances.budget(
                    terms.atoms().source().atoms(), totals.permanent(), Double.POSITIVE_INFINITY, coulomb());
            double share = strongestError(energies, terms.engines(), first, end) / bounds.energy();
            if (!(share > 1)) {
                double[] found = energies.rows(first, end);
                Arrays.setAll(rows, i -> coulomb() * found[i]);
            }
            return share;
        });
        return rows;
    }

    /** The largest error in the row of the strongest of some groups, or in that of a group at least about as strong. */
    private double strongestError(GroupEnergies energies, List<Engine> engines, int first, int end) {
        double[] strengths = energies.strengths();
        int strongest = IntStream.range(first, end)
                .reduce((known, group) -> (float) strengths[group] > (float) strengths[known] ? group : known)
                .orElse(first);
        double[] errorAndStrength = groupError.get(engines, () -> new double[2]);
        if (strengths[strongest] > STRONGER * errorAndStrength[1]) {
            errorAndStrength[0] = Math.max(errorAndStrength[0], energies.error(strongest));
            errorAndStrength[1] = strengths[strongest];
        }
        return errorAndStrength[0];
    }

    /** The potential and the field at each atom in turn. */
    public double[] potentials() {
        return toFields(step.fetch(sources().atAtoms(), 4, coulomb(), new double[0]));
    }

    /** The same at each of this rank's probes. */
    public double[] potentials(Table points) {
        Table results = new Table();
        sources().at(points, true, results);
        return toFields(results.interleave(0, 4, coulomb(), new double[0]));
    }

    /** The space around the atoms. */
    public MapGrid mapGrid(double spacing, boolean rectangular) {
        LocalAtoms atoms = step.current().atoms();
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
        TermSum terms = step.current();
        return new Potentials(
                terms.atoms(), terms.sources(), terms.polarization().orElse(null), probes);
    }

    private static double[] toFields(double[] gradients) {
        Arrays.setAll(gradients, i -> i % 4 == 0 ? gradients[i] : 0 - gradients[i]);
        return gradients;
    }

    private double coulomb() {
        return step.coulomb();
    }

    private double rms(double[] values) {
        double[] sums = {Dense.dot(values.length, values, 0, values, 0), values.length};
        team.ranks().sum(sums);
        return Math.sqrt(sums[0] / Math.max(1, sums[1]));
    }

    /**
     * Makes the parts of all ranks add up to their total exactly, by sharing the difference out in proportion to their
     * sizes. Throws if the difference is more than the tolerance explains, since the parts are then wrong.
     */
    private void addUp(double[] parts, int count, Ranks ranks, double total, double tolerance) {
        double[] sum = {Arrays.stream(parts, 0, count).sum()};
        double[] size = {Arrays.stream(parts, 0, count).map(Math::abs).sum()};
        Reduction reduction = new Reduction();
        reduction.sum(sum);
        reduction.sum(size);
        reduction.complete(ranks);
        double floor = LEAST_ENERGY * (double) step.current().atoms().source().atoms();
        if (!(Math.abs(total - sum[0]) <= tolerance * Math.max(Math.max(Math.abs(total), size[0]), floor))) {
            throw new ComputationException("the parts of an energy of " + total + " kcal/mol add up to " + sum[0]
                    + ", which is outside the tolerance");
        }
        for (int i = 0; i < count && size[0] > 0; i++) {
            parts[i] += (total - sum[0]) / size[0] * Math.abs(parts[i]);
        }
    }
}
