package org.ankh.engine;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.comm.Team;
import org.ankh.comm.Workers;
import org.ankh.domain.Domain;
import org.ankh.domain.FarField;
import org.ankh.domain.Leaves;
import org.ankh.fft.Expansion;
import org.ankh.fft.LeafField;
import org.ankh.fft.RootField;
import org.ankh.fmm.TreeField;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.LeafSites;
import org.ankh.interpolation.LocalExpansions;
import org.ankh.interpolation.ModifiedCharges;
import org.ankh.kernel.Arithmetic;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Orders;
import org.ankh.plan.Plan;

/** The far field from sites to sites: P2M, a {@link FarField}, and L2P. Its calls are collective. */
final class FarPass {
    private static final int LEAVES_PER_ITEM = 64;

    private final Team team;
    private final Workers workers;
    private final Domain domain;
    private final Plan plan;
    private final Chebyshev basis;
    private final Arithmetic arithmetic;
    private final Lattice builtFor;
    private final FarField field;
    private final Map<Moments, List<ModifiedCharges>> p2m = new EnumMap<>(Moments.class);
    private final Map<Stage, List<LocalExpansions>> l2p = new HashMap<>();
    private Lattice edges;
    private final double[][] charges = new double[2][0];
    private final double[][] locals = new double[2][0];

    private record Stage(Moments kind, Output output) {}

    /** With {@code reused}, the operators are kept whole for further passes. */
    FarPass(Team team, Domain domain, Plan plan, Orders orders, boolean single, Lattice edges, boolean reused) {
        this.team = team;
        workers = team.workers();
        this.domain = domain;
        this.plan = plan;
        this.edges = edges;
        builtFor = edges;
        basis = new Chebyshev(orders.chebyshev());
        arithmetic = new Arithmetic(plan.vector(), single);
        Expansion expansion = new Expansion(basis, orders.equispaced(), orders.virial(), arithmetic, reused);
        field = plan.method() == Algorithm.FFT
                ? new LeafField(team, plan.shape(), edges, plan.law(), expansion)
                : plan.shape().depth() == 0
                        ? new RootField(team, plan.shape(), edges, plan.law(), expansion)
                        : new TreeField(team, plan.shape(), edges, plan.law(), expansion, orders.compression());
    }

    /** Takes on new leaf vectors if the operators serve them: 1/r has no scale, so any uniform resizing will do. */
    boolean adapt(Lattice resized) {
        if (resized.equals(edges)) {
            return true;
        }
        double size = StrictMath.cbrt(resized.volume() / builtFor.volume());
        // A leftover strain changes the far field by about as much, here far less than the interpolation error.
        double negligible = Math.pow(10, -1 - plan.shape().reach() * basis.order());
        if (plan.law().truncated()
                || builtFor.scaled(size, size, size).strainTo(resized) > Math.max(negligible, 1e-14)) {
            return false;
        }
        edges = resized;
        p2m.clear();
        l2p.clear();
        return true;
    }

    /** Computes the modified charges of the loaded sites and starts the far field. */
    void begin(Moments kind, Output output, boolean virial) {
        long length = (long) domain.subdomain().tree().octree().slots() * basis.cube();
        if (length > Integer.MAX_VALUE - 8) {
            throw new InputException("a rank's expansions exceed the size of a Java array; use more ranks");
        }
        List<ModifiedCharges> operators = p2m.computeIfAbsent(
                kind, absent -> workers.perThread(worker -> new ModifiedCharges(basis, edges, kind, arithmetic)));
        for (int set = 0; set < sets(kind); set++) {
            charges[set] = charges[set].length < length ? new double[(int) length] : charges[set];
            locals[set] =
                    output != Output.ENERGY && locals[set].length < length ? new double[(int) length] : locals[set];
            LeafSites sites = sites(set);
            workers.forRanges(
                    leaves().own(),
                    LEAVES_PER_ITEM,
                    (worker, from, to) -> operators.get(worker).compute(sites, from, to, charges[sites.set()]));
        }
        team.profile().lap(Phase.UPWARD);
        boolean potentialsOnly = output != Output.ENERGY && !(output == Output.FORCES && virial);
        field.begin(domain.subdomain(), Arrays.copyOf(charges, sets(kind)), potentialsOnly ? Output.FIELDS : output);
    }

    /** Finishes the far field without L2P. */
    void finishAtNodes(Tally tally) {
        field.finish(StrictMath.cbrt(builtFor.volume() / edges.volume()), locals, tally);
    }

    /** The potential at the nodes, {@link #cube} values for each own leaf. */
    double[] locals() {
        return locals[0];
    }

    int cube() {
        return basis.cube();
    }

    /** L2P at other points than the sites: adds φ to one column of results, or φ and ∇φ to four. */
    void evaluateAt(LeafSites points, double[] potentials, Table results) {
        List<LocalExpansions> operators =
                workers.perThread(worker -> new LocalExpansions(basis, edges, results.columns() > 1, arithmetic));
        workers.forRanges(
                points.starts().length - 1,
                LEAVES_PER_ITEM,
                (worker, from, to) ->
                        operators.get(worker).evaluate(points, from, to, potentials, results, new Tally()));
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
