package org.ankh.forcefield.polarization;

import java.util.Arrays;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.Loops;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.pairs.PairList;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.kernel.ListKernel;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.model.Vec;

/**
 * The pairs that polarization scales or damps, and what that adds to their bare interactions: each home atom's
 * partners, and all atoms and images within the reach of its damping.
 */
final class DampedPairs {
    /** The columns of a pair, as the formulas name them: three scales, and two exponents, each with its decay. */
    private static final int SCALES = 3;

    private static final int MUTUAL = 6;
    private static final int FIELD = 8;
    private static final int COLUMNS = 14;

    /** In Å²: two images that are closer than this are the same. */
    private static final double SAME_PLACE = 1e-12;

    private final ListKernel fields = ListKernel.named("DampedFields");
    private final ListKernel damped = ListKernel.named("DampedDipoles");
    private final ListKernel excess = ListKernel.named("ExcessDipoles");
    private final ListKernel forces = ListKernel.named("InducedForces");
    private final LocalAtoms atoms;
    private final Thole thole;
    private final DampingHalo halo;
    private final CellList cells = new CellList();
    private final NeighbourSearch[] searches;
    private final PairList[] lists;

    /** Collective. */
    DampedPairs(LocalAtoms atoms, PolarizationModel polarization, double negligible) {
        this.atoms = atoms;
        thole = new Thole(atoms, polarization, negligible);
        halo = new DampingHalo(atoms, thole);
        searches = new NeighbourSearch[atoms.team().workers().threads()];
        Arrays.setAll(searches, worker -> new NeighbourSearch(cells));
        int[] storage = new int[COLUMNS];
        Arrays.setAll(storage, c -> (c == FIELD || c == FIELD + 1) && !thole.direct() ? c - FIELD + MUTUAL : c);
        lists = new PairList[atoms.loops().stretches()];
        atoms.loops().each((worker, from, to) -> lists[from / Loops.GRAIN] = new PairList(from, to, storage));
    }

    /** Lists the pairs where the atoms are now. It may change the ghosts. Collective. */
    void list(Step step) {
        halo.update(step);
        atoms.team().profile().lap(Phase.EXCHANGE);
        if (thole.longestReach() > 0) {
            cells.fill(
                    atoms.cell(),
                    atoms.positions(),
                    atoms.size(),
                    thole.longestReach(),
                    atoms.team().workers());
        }
        atoms.loops().each((worker, from, to) -> {
            PairList list = lists[from / Loops.GRAIN];
            double[] exponents = new double[2];
            Vec r = new Vec();
            list.clear();
            for (int row = from; row < to; row++) {
                listPartners(row, list, r, exponents);
                listNeighbours(row, list, searches[worker], r, exponents);
                list.finishRow(row);
            }
        });
    }

    private void listPartners(int row, PairList list, Vec r, double[] exponents) {
        PartnerLinks links = atoms.links();
        for (int link = links.start(row); link < links.end(row); link++) {
            if (list.lists(row, links.row(link))) {
                r.read(links.separations(), 0, link);
                PairScales scales = links.scales(row, link);
                if (thole.exponents(row, links.row(link), r.dot(r), exponents) || scales.scalesPolarization()) {
                    add(list, links.row(link), r, scales, exponents);
                }
            }
        }
    }

    private void listNeighbours(int row, PairList list, NeighbourSearch search, Vec r, double[] exponents) {
        int found = thole.reach(row) > 0 ? search.find(atoms.positions(), row, thole.reach(row)) : 0;
        for (int i = 0; i < found; i++) {
            int other = search.row(i);
            if (list.lists(row, other)) {
                search.separation(i, r);
                double squared = r.dot(r);
                if (squared > SAME_PLACE
                        && thole.exponents(row, other, squared, exponents)
                        && !isPartner(row, other, r)) {
                    add(list, other, r, PairScales.FULL, exponents);
                }
            }
        }
    }

    /** Another image of a partner is none. */
    private boolean isPartner(int row, int other, Vec r) {
        PartnerLinks links = atoms.links();
        for (int link = links.start(row); link < links.end(row); link++) {
            if (links.row(link) == other) {
                double x = links.separations().column(0)[link] - r.x;
                double y = links.separations().column(1)[link] - r.y;
                double z = links.separations().column(2)[link] - r.z;
                if (x * x + y * y + z * z < SAME_PLACE) {
                    return true;
                }
            }
        }
        return false;
    }

    private void add(PairList list, int other, Vec r, PairScales scales, double[] exponents) {
        int pair = list.add(other, r.x, r.y, r.z);
        list.column(SCALES)[pair] = scales.d();
        list.column(SCALES + 1)[pair] = scales.p();
        list.column(SCALES + 2)[pair] = scales.mutual();
        list.column(MUTUAL)[pair] = exponents[0];
        list.column(MUTUAL + 1)[pair] = Thole.decay(exponents[0]);
        if (thole.direct()) {
            list.column(FIELD)[pair] = exponents[1];
            list.column(FIELD + 1)[pair] = Thole.decay(exponents[1]);
        }
    }

    /** Adds to a stretch's gradients of the d and p potentials, and keeps its dipole tensors for what follows. */
    void addPermanent(int from, Table moments, Table gradients) {
        lists[from / Loops.GRAIN].run(fields, moments.arrays(), gradients.arrays(), thole.fieldPower());
    }

    /** Adds to a stretch's gradients of the bare potentials of two sets of dipoles. */
    void addExcess(int from, Table dipoles, Table gradients) {
        lists[from / Loops.GRAIN].run(excess, dipoles.arrays(), gradients.arrays());
    }

    /** Adds the gradients of the whole potentials of two sets of dipoles, over the listed pairs alone. */
    void addShortRange(int from, Table dipoles, Table gradients) {
        lists[from / Loops.GRAIN].run(damped, dipoles.arrays(), gradients.arrays());
    }

    /**
     * Adds this rank's gradients, torques and virial for one set of induced dipoles.
     *
     * @param dipoles s = (μd + μp)/2, or with a {@code sign} of −1, δ = (μd − μp)/2
     */
    void addDerivatives(Table moments, Table dipoles, int sign, boolean mutual, Table derivatives, Tally share) {
        double[][] sites = Arrays.copyOf(moments.arrays(), moments.columns() + 3);
        System.arraycopy(dipoles.arrays(), 0, sites, moments.columns(), 3);
        double[] constants = {thole.fieldPower(), 0.5 * sign, 0.5, sign > 0 ? 1 : 0, mutual ? sign : 0};
        atoms.loops()
                .tally(
                        share,
                        (from, to, tally) ->
                                lists[from / Loops.GRAIN].run(forces, sites, derivatives.arrays(), tally, constants));
    }
}
