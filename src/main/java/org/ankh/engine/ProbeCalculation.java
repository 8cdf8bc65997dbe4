package org.ankh.engine;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ankh.domain.ProbeLeaves;
import org.ankh.interpolation.LeafSites;
import org.ankh.kernel.Dense;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.near.ClosePairs;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * One call of a {@link ProbeSum} on a grid. The far field runs over the sites and over one probe of each leaf that has
 * any, so that the tree holds those leaves. The errors at those probes and at the sites are measured against sharper
 * orders, once for each plan and again when the frames have changed. One object serves all calls.
 */
final class ProbeCalculation implements Calculation {
    /**
     * The tolerance refers to the RMS result, taken between these sizes in kcal/mol/e, and per Å for a field. The upper
     * one keeps a probe beside a site from loosening the others.
     */
    private static final double LEAST_SIZE = 1;

    private static final double GREATEST_SIZE = 30;
    private static final int LEAVES_PER_ITEM = 16;

    private final Team team;
    private final double tolerance;
    private final Table positions = new Table();
    private final Table moments = new Table();
    private final Table sorted = new Table();
    private final MeasuredErrors errors = new MeasuredErrors();
    private SiteSet sites = new SiteSet(Cell.OPEN, positions, Moments.CHARGES, moments);
    private PlanDemand demand = new PlanDemand(Cell.OPEN, 0, new double[3], true);
    private Table probes = new Table();
    private Table results = new Table();
    private boolean gradients;
    private @Nullable ProbeLeaves leaves;

    ProbeCalculation(Team team, double tolerance) {
        this.team = team;
        this.tolerance = tolerance;
    }

    /** Starts a call, which overwrites a table with φ, and if wanted with ∇φ too. Collective. */
    ProbeCalculation load(SiteSet newSites, Table newProbes, boolean withGradients, Table newResults) {
        sites = newSites;
        probes = newProbes;
        gradients = withGradients;
        results = newResults;
        double[] squares = sites.kind().squareSums(sites.moments());
        double[] count = {sites.positions().rows()};
        Reduction reduction = new Reduction();
        reduction.sum(squares);
        reduction.sum(count);
        reduction.complete(team.ranks());
        demand = new PlanDemand(sites.cell(), (long) count[0], squares, true);
        return this;
    }

    @Override
    public PlanDemand demand() {
        return demand;
    }

    /** For the largest results. The planner counts in forces, which each site's moments make of a field. */
    @Override
    public Optional<ErrorBounds> given() {
        double[] squares = demand.squares();
        double strength = Math.sqrt((squares[0] + 4 * squares[1] + 16 * squares[2]) / Math.max(1, demand.sites()));
        double field = PlanCheck.ACCEPTED * tolerance * GREATEST_SIZE / Tolerances.COULOMB;
        double force = field * (strength > 0 ? (float) strength : 1);
        return Optional.of(new ErrorBounds(new Budget(Double.POSITIVE_INFINITY, force, Double.POSITIVE_INFINITY)));
    }

    /** With the probes that the grid must reach. */
    @Override
    public SiteSet sites(int set) {
        SiteSet all = new SiteSet(sites.cell(), new Table(), sites.kind(), new Table());
        sites.with(probes, outermost(), all.positions(), all.moments());
        return all;
    }

    /** The probes that lie furthest each way along the open vectors. */
    private int[] outermost() {
        int[] rows = new int[probes.rows() == 0 ? 0 : 2 * (3 - sites.cell().periods())];
        for (int i = 0; i < rows.length; i++) {
            double best = Double.NEGATIVE_INFINITY;
            for (int row = 0; row < probes.rows(); row++) {
                double along = (i % 2 == 0 ? 1 : -1) * sites.cell().lattice().fraction(2 - i / 2, probes, row);
                rows[i] = along > best ? row : rows[i];
                best = Math.max(best, along);
            }
        }
        return rows;
    }

    @Override
    public List<Engine> plan(EngineMaker maker, boolean rough) {
        return List.of(maker.make(0, sites(0), 0, ClosePairs.SKIP_NONE));
    }

    @Override
    public Optional<Engine> place(List<Engine> engines) {
        FastSum sum = engines.get(0).fast();
        if (!sum.region().resembles(sites.cell())) {
            return Optional.of(engines.get(0));
        }
        ProbeLeaves found =
                new ProbeLeaves(sum.region().place(sum.plan().shape().grid(), sites.cell()), probes);
        leaves = found;
        if (team.ranks().any(!found.inside())) {
            if (sum.region().periodic()) {
                throw new InputException("a probe is too far from the cell to be placed in it");
            }
            return Optional.of(engines.get(0));
        }
        sites.with(probes, found.samples(), positions, moments);
        return sum.placeAsPlanned(sites.cell(), positions) ? Optional.empty() : Optional.of(engines.get(0));
    }

    @Override
    public ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough) {
        FastSum sum = engines.get(0).fast();

        ProbeLeaves sortedProbes = Objects.requireNonNull(leaves);
        FarPass far = sum.farPotential(sites.kind(), moments);
        ProbeSurroundings surroundings = new ProbeSurroundings(team.ranks(), sum, positions, sortedProbes, far);
        sorted.reset(gradients ? 4 : 1, probes.rows());
        Table offsets = sortedProbes.offsets();
        far.evaluateAt(new LeafSites(sortedProbes.starts(), offsets, offsets, 0), surroundings.locals(), sorted);
        List<ProbeNearField> fields = team.workers()
                .perThread(
                        worker -> new ProbeNearField(surroundings, sum, sites.cell(), probes, sortedProbes, gradients));
        team.workers().forRanges(sortedProbes.size(), LEAVES_PER_ITEM, (worker, from, to) -> {
            for (int leaf = from; leaf < to; leaf++) {
                fields.get(worker).add(leaf, sorted);
            }
        });
        team.profile().lap(Phase.NEAR);
        sortedProbes.unsort(sorted, results);
        sum.census(team.ranks());
        return given().orElseThrow();
    }

    @Override
    public double runAnalysis(List<Engine> engines) {
        double[] measured = errors.get(engines, () -> measure(engines.get(0)));
        double[] squares = new double[2];
        double[] count = {results.rows()};
        for (int c = 0; c < results.columns(); c++) {
            squares[Math.min(c, 1)] += Dense.dot(results.rows(), results.column(c), 0, results.column(c), 0);
        }
        Reduction reduction = new Reduction();
        reduction.sum(squares);
        reduction.sum(count);
        reduction.complete(team.ranks());
        double share = 0;
        for (int i = 0; i < Math.min(2, results.columns()) && count[0] > 0; i++) {
            double rms = Tolerances.COULOMB * Math.sqrt(squares[i] / count[0]);
            double size = Math.max(LEAST_SIZE, Math.min(GREATEST_SIZE, rms));
            share = Math.max(share, Tolerances.COULOMB * measured[i] / (tolerance * size));
        }
        return share;
    }

    /** The RMS errors of φ and of ∇φ: at the probes, or at the sites if they are larger there. */
    private double[] measure(Engine engine) {
        Table found = new Table();
        engine.measure(sites.kind(), moments, found);
        double[] atSites = rms(found, 0, sites.positions().rows());
        double[] atProbes = rms(found, sites.positions().rows(), found.rows());
        return new double[] {Math.max(atSites[0], atProbes[0]), Math.max(atSites[1], atProbes[1])};
    }

    private double[] rms(Table found, int from, int to) {
        double[] squares = new double[2];
        for (int c = 0; c < 4; c++) {
            squares[Math.min(c, 1)] += Dense.dot(to - from, found.column(c), from, found.column(c), from);
        }
        team.ranks().sum(squares);
        double count = Math.max(1, team.ranks().sum(to - from));
        return new double[] {Math.sqrt(squares[0] / count), Math.sqrt(squares[1] / count)};
    }
}
