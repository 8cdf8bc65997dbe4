package org.ankh.forcefield.polarization;

import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.Loops;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.pairs.ClosePartners;
import org.ankh.forcefield.pairs.PairList;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.kernel.ListKernel;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * What damping and scaling add to the bare interactions of induced dipoles. All atoms and images within the reach of
 * damping are <em>near</em> pairs, which get the damped interaction less the bare one. The <em>scaled</em> pairs among
 * the partners get (scale − 1) times the damped interaction besides. {@link ClosePartners}, which the engine has left
 * out, are no near pairs, and get their scale times the damped interaction.
 */
final class DampedPairs {
    /** The columns of a pair, as the formulas name them: three scales, two exponents with decays, and two tensors. */
    private static final int SCALES = 3;

    private static final int MUTUAL = 6;
    private static final int FIELD = 8;
    private static final int DAMPED = 10;
    private static final int EXCESS = 12;
    private static final int COLUMNS = 15;

    /** The share of the range of exponents over which the short-range tensor fades out. */
    private static final double FADING = 0.7;

    private final ListKernel field = ListKernel.named("DampedField");
    private final ListKernel tensor = ListKernel.named("DipoleTensor");
    private final ListKernel forces = ListKernel.named("InducedForces");
    private final ListKernel mutualForces = ListKernel.named("MutualForces");
    private final LocalAtoms atoms;
    private final ClosePartners close;
    private final Thole thole;
    private final DampingHalo halo;
    private final CellList cells = new CellList();
    private final List<NeighbourSearch> searches;
    private final PairList[] near;
    private final PairList[] scaled;
    private final boolean distinct;
    private final boolean scalesMutual;

    /** Collective. */
    DampedPairs(LocalAtoms atoms, PolarizationModel polarization, ClosePartners close, double negligible) {
        this.close = close;
        this.atoms = atoms;
        thole = new Thole(atoms, polarization, negligible);
        halo = new DampingHalo(atoms, thole);
        searches = atoms.team().workers().perThread(worker -> new NeighbourSearch(cells));
        int[] storage = new int[COLUMNS];
        Arrays.setAll(storage, c -> (c == FIELD || c == FIELD + 1) && !thole.direct() ? c - FIELD + MUTUAL : c);
        int[] unscaled = storage.clone();
        Arrays.fill(unscaled, SCALES, MUTUAL, SCALES);
        near = new PairList[atoms.loops().stretches()];
        scaled = new PairList[near.length];
        double[] unusual = new double[2];
        atoms.loops().sum(unusual, (from, to, counts) -> {
            near[from / Loops.GRAIN] = new PairList(from, to, unscaled);
            scaled[from / Loops.GRAIN] = listScaled(new PairList(from, to, storage), from, to, counts);
        });
        distinct = unusual[0] > 0;
        scalesMutual = unusual[1] > 0;
    }

    /** Counts the pairs whose d and p scales differ, and those whose dipoles are scaled. */
    private PairList listScaled(PairList list, int from, int to, double[] counts) {
        PartnerLinks<PairScales> links = atoms.links();
        for (int row = from; row < to; row++) {
            for (int link = links.start(row); link < links.end(row); link++) {
                PairScales scales = links.scales(row, link);
                double summed = close.affects(from) ? close.summed(link) : 1;
                if ((scales.scalesPolarization() || summed == 0) && list.lists(row, links.row(link))) {
                    int pair = list.addLink(links, row, link);
                    list.column(SCALES)[pair] = scales.d() - summed;
                    list.column(SCALES + 1)[pair] = scales.p() - summed;
                    list.column(SCALES + 2)[pair] = scales.mutual() - summed;
                    counts[0] += scales.d() == scales.p() ? 0 : 1;
                    counts[1] += scales.mutual() == 1 ? 0 : 1;
                }
            }
        }
        return list;
    }

    /** Whether the d and the p field differ anywhere, on any rank. */
    boolean distinct() {
        return distinct;
    }

    Moments dipoleKind() {
        return distinct ? Moments.DIPOLE_PAIR : Moments.DIPOLE_SET;
    }

    /** The longest distance at which a pair is damped, in Å. */
    double reach() {
        return thole.longestReach();
    }

    /** Lists the pairs where the atoms are now. It may change the ghosts. Collective. */
    void list() {
        halo.renew();
        if (thole.longestReach() > 0) {
            cells.fill(
                    atoms.cell(),
                    atoms.positions(),
                    atoms.size(),
                    thole.longestReach(),
                    atoms.team().workers());
        }
        atoms.loops().each((worker, from, to) -> {
            PairList list = near[from / Loops.GRAIN];
            list.clear();
            for (int row = from; row < to; row++) {
                if (thole.reach(row) > 0) {
                    listNear(row, list, searches.get(worker));
                }
            }
            Arrays.fill(list.column(SCALES), 0, list.size(), 1);
            damp(list);
            if (close.affects(from)) {
                scaled[from / Loops.GRAIN].clear();
                listScaled(scaled[from / Loops.GRAIN], from, to, new double[2]);
            }
            scaled[from / Loops.GRAIN].measure(atoms.links());
            damp(scaled[from / Loops.GRAIN]);
        });
    }

    /** Each candidate is written, and kept by moving on: a branch here would be mispredicted half of the time. */
    private void listNear(int row, PairList list, NeighbourSearch search) {
        int found = search.find(atoms.positions(), row, thole.reach(row));
        list.reserve(found);
        int[] partners = list.partners();
        double[] xs = list.column(0);
        double[] ys = list.column(1);
        double[] zs = list.column(2);
        double[] separations = search.separations();
        int size = list.size();
        for (int i = 0; i < found; i++) {
            int other = search.row(i);
            double x = separations[3 * i];
            double y = separations[3 * i + 1];
            double z = separations[3 * i + 2];
            partners[size] = other;
            xs[size] = x;
            ys[size] = y;
            zs[size] = z;
            size += list.timesListed(row, other)
                    & thole.mayDamp(row, other, x * x + y * y + z * z, close.squaredRadius());
        }
        list.extend(row, size);
    }

    private void damp(PairList list) {
        int[] rows = list.rows();
        int[] partners = list.partners();
        double[] xs = list.column(0);
        double[] ys = list.column(1);
        double[] zs = list.column(2);
        double[] mutual = list.column(MUTUAL);
        double[] direct = list.column(FIELD);
        for (int pair = 0; pair < list.size(); pair++) {
            double squared = xs[pair] * xs[pair] + ys[pair] * ys[pair] + zs[pair] * zs[pair];
            thole.exponents(rows[pair], partners[pair], squared, mutual, direct, pair);
        }
        Thole.decay(mutual, list.column(MUTUAL + 1), list.size());
        Thole.decay(direct, list.column(FIELD + 1), thole.direct() ? list.size() : 0);
    }

    /**
     * Adds to a stretch's gradients of the d potential, and of the p potential if that differs. Both must have been the
     * bare one. Keeps the stretch's dipole tensors for what follows.
     */
    void addPermanent(int from, int to, Table moments, Table gradients) {
        double power = thole.fieldPower();
        double edge = thole.lastMutual();
        double fade = 1 / (FADING * edge);
        near[from / Loops.GRAIN].run(field, moments.arrays(), gradients.arrays(), power, 1, 0, 1, edge, fade);
        if (distinct) {
            for (int axis = 0; axis < 3; axis++) {
                System.arraycopy(gradients.column(axis), from, gradients.column(3 + axis), from, to - from);
            }
            scaled[from / Loops.GRAIN].run(field, moments.arrays(), set(gradients, 1), power, 0, 1, 0, edge, fade);
        }
        scaled[from / Loops.GRAIN].run(field, moments.arrays(), gradients.arrays(), power, 1, 0, 0, edge, fade);
    }

    /** Adds to a stretch's gradients of the bare potential of each set of dipoles. */
    void addExcess(int from, Table dipoles, Table gradients) {
        addTensor(from, EXCESS, dipoles, gradients);
    }

    /** Adds the gradients of the whole potential of each set of dipoles, over the listed pairs alone. */
    void addShortRange(int from, Table dipoles, Table gradients) {
        addTensor(from, DAMPED, dipoles, gradients);
    }

    private void addTensor(int from, int column, Table dipoles, Table gradients) {
        for (int set = 0; set < dipoles.columns() / 3; set++) {
            near[from / Loops.GRAIN].runOn(column, tensor, set(dipoles, set), set(gradients, set));
            if (scalesMutual || close.affects(from)) {
                scaled[from / Loops.GRAIN].runOn(column, tensor, set(dipoles, set), set(gradients, set));
            }
        }
    }

    private static double[][] set(Table table, int set) {
        return set == 0 ? table.arrays() : Arrays.copyOfRange(table.arrays(), 3, 6);
    }

    /**
     * Adds this rank's gradients, torques and virial.
     *
     * @param sets s = (μd + μp)/2, and δ = (μd − μp)/2 if the sets differ
     */
    void addDerivatives(Table moments, Table sets, boolean mutual, Table derivatives, Tally share) {
        double[][] mean = joined(moments, set(sets, 0));
        double[][] difference = joined(moments, set(sets, distinct ? 1 : 0));
        double[][] results = derivatives.arrays();
        double power = thole.fieldPower();
        double among = mutual ? 1 : 0;
        atoms.loops().tally(share, (from, to, tally) -> {
            near[from / Loops.GRAIN].run(forces, mean, results, tally, power, 0.5, 0.5, 1, among);
            scaled[from / Loops.GRAIN].run(forces, mean, results, tally, power, 0.5, 0.5, 0, among);
            if (distinct) {
                scaled[from / Loops.GRAIN].run(forces, difference, results, tally, power, -0.5, 0.5, 0, -among);
            }
            if (distinct && mutual) {
                near[from / Loops.GRAIN].run(mutualForces, set(sets, 1), results, tally, -1);
            }
        });
    }

    private static double[][] joined(Table moments, double[][] dipoles) {
        double[][] sites = Arrays.copyOf(moments.arrays(), moments.columns() + 3);
        System.arraycopy(dipoles, 0, sites, moments.columns(), 3);
        return sites;
    }
}
