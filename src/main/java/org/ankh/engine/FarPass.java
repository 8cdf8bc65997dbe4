package org.ankh.engine;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.domain.Domain;
import org.ankh.domain.FarField;
import org.ankh.domain.Leaves;
import org.ankh.domain.Octree;
import org.ankh.fft.Expansion;
import org.ankh.fft.LeafField;
import org.ankh.fft.RootField;
import org.ankh.fmm.TreeField;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.Deformation;
import org.ankh.interpolation.LeafSites;
import org.ankh.interpolation.LocalExpansions;
import org.ankh.interpolation.ModifiedCharges;
import org.ankh.interpolation.ShapeTracker;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.ankh.parallel.Workers;
import org.ankh.plan.Orders;
import org.ankh.plan.Plan;
import org.ankh.solver.Method;

/**
 * The far field from sites to sites: P2M, one method's {@link FarField}, and L2P. {@link FastSum} runs it around the
 * near field in every pass. Its calls are collective.
 */
final class FarPass {
    private static final int LEAVES_PER_ITEM = 64;

    /** About what the builder of a spectrum holds, for each shape, until all its planes are built. */
    private static final long BUILDER_BYTES = 10_000_000;

    private final Team team;
    private final Workers workers;
    private final Domain domain;
    private final Plan plan;
    private final Chebyshev basis;
    private final Arithmetic arithmetic;
    private final Expansion expansion;
    private final double compression;
    private final ShapeTracker tracker;
    private final Map<Moments, List<ModifiedCharges>> p2m = new EnumMap<>(Moments.class);
    private final Map<Stage, List<LocalExpansions>> l2p = new HashMap<>();

    /** For each of two sets of moments, the modified charges and the potential at the nodes of every cell. */
    private final RealArray[] charges = new RealArray[2];

    private final RealArray[] locals = new RealArray[2];
    private FarField field;
    private Lattice edges;
    private Deformation deformation;

    /** The most memory that the operators have taken for one shape of the cell. */
    private long operatorBytes;

    private record Stage(Moments kind, Output output) {}

    /** With {@code reused}, the operators are kept whole for further passes. */
    FarPass(Team team, Domain domain, Plan plan, Orders orders, boolean single, Lattice edges, boolean reused) {
        this.team = team;
        workers = team.workers();
        this.domain = domain;
        this.plan = plan;
        this.edges = edges;
        basis = new Chebyshev(orders.chebyshev());
        arithmetic = new Arithmetic(plan.vector(), single);
        expansion = new Expansion(basis, orders.equispaced(), orders.virial(), arithmetic, reused);
        compression = orders.compression();
        tracker = new ShapeTracker(edges, negligible(plan.shape().reach() * basis.order(), single));
        deformation = tracker.follow(edges).orElseThrow();
        field = build(team, plan, edges, expansion, compression);
        Arrays.fill(charges, arithmetic.array(0));
        Arrays.fill(locals, arithmetic.array(0));
    }

    private static FarField build(Team team, Plan plan, Lattice edges, Expansion expansion, double compression) {
        if (plan.method() == Method.FFT) {
            return new LeafField(team, plan.shape(), edges, plan.law(), expansion);
        }
        return plan.shape().depth() == 0
                ? new RootField(team, plan.shape(), edges, plan.law(), expansion)
                : new TreeField(team, plan.shape(), edges, plan.law(), expansion, compression);
    }

    /**
     * The relative error that a changed cell may add to the kernel. Unlike the interpolation error, which is about
     * 0.1 × 4^−terms, it has the same sign for all pairs. So it must also be small beside the whole far field: below
     * the bias that the planner allows single precision, or else below any tolerance that this order is chosen for.
     */
    private static double negligible(int terms, boolean single) {
        double share = single
                ? Math.min(2e-7, 0.01 * StrictMath.pow(4, -terms))
                : Math.min(1e-9, StrictMath.pow(10, -2 - terms));
        return Math.max(2e-14, share);
    }

    /**
     * Takes on new leaf vectors. The operators are rescaled, interpolated or rebuilt, as the {@link ShapeTracker}
     * decides. Returns false if the pair law needs a new far field for every new cell.
     */
    boolean adapt(Lattice changed) {
        if (changed.equals(edges)) {
            return true;
        }
        if (!plan.law().scaleFree()) {
            return false;
        }
        edges = changed;
        p2m.clear();
        l2p.clear();
        deformation = tracker.follow(changed).orElseGet(this::rebuild);
        return true;
    }

    private Deformation rebuild() {
        operatorBytes = Math.max(operatorBytes, field.operatorBytes());
        field = build(team, plan, edges, expansion, compression);
        return tracker.restart(samples -> {
            double spare = (HeapCheck.available(team.ranks()) - plan.bytesPerRank()) / 2;
            return team.ranks().max((samples + 1.0) * (operatorBytes + BUILDER_BYTES)) < spare;
        });
    }

    /** Computes the modified charges of the loaded sites and starts the far field. */
    void begin(Moments kind, Output output, boolean virial) {
        long length = (long) domain.subdomain().tree().octree().slots() * expansion.stride();
        if (length > Integer.MAX_VALUE - 64) {
            throw new InputException("a rank's expansions exceed the size of a Java array; use more ranks");
        }
        List<ModifiedCharges> operators = p2m.computeIfAbsent(
                kind, absent -> workers.perThread(worker -> new ModifiedCharges(basis, edges, kind, arithmetic)));
        for (int set = 0; set < sets(kind); set++) {
            charges[set] = charges[set].length() < length ? arithmetic.array((int) length) : charges[set];
            locals[set] = output != Output.ENERGY && locals[set].length() < length
                    ? arithmetic.array((int) length)
                    : locals[set];
            LeafSites sites = sites(set);
            workers.forRanges(
                    leaves().own(),
                    LEAVES_PER_ITEM,
                    (worker, from, to) -> operators.get(worker).compute(sites, from, to, charges[sites.set()]));
        }
        team.profile().lap(Phase.UPWARD);
        boolean potentialsOnly = output != Output.ENERGY && !(output == Output.FORCES && virial);
        field.begin(
                domain.subdomain(),
                deformation,
                Arrays.copyOf(charges, sets(kind)),
                potentialsOnly ? Output.FIELDS : output);
    }

    /**
     * How strongly charge is lumped in this rank's cells above the leaves, after {@link #begin}: the sum of ((Q² + 2
     * m·m)/3)² / 4^height, for a cell's net charge Q and its dipole m in units of half its edges.
     */
    double coarseStrength() {
        Octree octree = domain.subdomain().tree().octree();
        double sum = 0;
        for (int height = 1; height <= octree.depth(); height++) {
            for (int slot = octree.first(height); slot < octree.end(height); slot++) {
                double strength = lumpedStrength(slot * expansion.stride());
                sum += Math.scalb(strength * strength, -2 * height);
            }
        }
        return sum;
    }

    private double lumpedStrength(int cell) {
        double net = 0;
        double alongU = 0;
        double alongV = 0;
        double alongW = 0;
        for (int u = 0, at = cell; u < basis.order(); u++) {
            for (int v = 0; v < basis.order(); v++) {
                double line = 0;
                for (int w = 0; w < basis.order(); w++) {
                    double charge = charges[0].get(at++);
                    line += charge;
                    alongW += charge * basis.node(w);
                }
                net += line;
                alongU += line * basis.node(u);
                alongV += line * basis.node(v);
            }
        }
        return (net * net + 2 * (alongU * alongU + alongV * alongV + alongW * alongW)) / 3;
    }

    /** Finishes the far field without L2P. */
    void finishAtNodes(Tally tally) {
        field.finish(deformation, locals, tally);
    }

    /** The potential at the nodes, {@link #cube} values for each own leaf. */
    double[] locals() {
        double[] potentials = new double[leaves().own() * cube()];
        for (int leaf = 0; leaf < leaves().own(); leaf++) {
            locals[0].addTo(leaf * expansion.stride(), cube(), potentials, leaf * cube());
        }
        return potentials;
    }

    int cube() {
        return basis.cube();
    }

    /** L2P at other points than the sites: adds φ to one column of results, or φ and ∇φ to four. */
    void evaluateAt(LeafSites points, double[] potentials, Table results) {
        int count = points.starts().length - 1;
        RealArray padded = arithmetic.array(Math.multiplyExact(count, expansion.stride()));
        for (int leaf = 0; leaf < count; leaf++) {
            padded.load(leaf * expansion.stride(), cube(), potentials, leaf * cube());
        }
        List<LocalExpansions> operators =
                workers.perThread(worker -> new LocalExpansions(basis, edges, results.columns() > 1, arithmetic));
        workers.forRanges(
                count,
                LEAVES_PER_ITEM,
                (worker, from, to) -> operators.get(worker).evaluate(points, from, to, padded, results, new Tally()));
        team.profile().lap(Phase.DOWNWARD);
    }

    /** Adds the far field to the sorted results and the tally. */
    void finish(Moments kind, Output output, Table results, Tally tally) {
        finishAtNodes(tally);
        if (output == Output.ENERGY) {
            return;
        }
        List<LocalExpansions> operators = l2p.computeIfAbsent(
                new Stage(kind, output),
                absent -> workers.perThread(worker -> new LocalExpansions(basis, edges, kind, output, arithmetic)));
        for (int set = 0; set < sets(kind); set++) {
            LeafSites sites = sites(set);
            workers.tally(
                    leaves().own(),
                    LEAVES_PER_ITEM,
                    tally,
                    (worker, from, to, own) ->
                            operators.get(worker).evaluate(sites, from, to, locals[sites.set()], results, own));
        }
        team.profile().lap(Phase.DOWNWARD);
    }

    private static int sets(Moments kind) {
        return Math.max(1, kind.dipoleSets());
    }

    Expansion expansion() {
        return expansion;
    }

    FarField field() {
        return field;
    }

    private Leaves leaves() {
        return domain.subdomain().leaves();
    }

    private LeafSites sites(int set) {
        return new LeafSites(leaves().starts(), domain.offsets(), domain.moments(), set);
    }
}
