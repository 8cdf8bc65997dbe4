package org.ankh.forcefield.polarization;

import static org.ankh.kernel.DampedFieldKernel.DAMPED1;
import static org.ankh.kernel.DampedFieldKernel.EXCESS1;
import static org.ankh.kernel.DampedFieldKernel.FIELD3;
import static org.ankh.kernel.DampedFieldKernel.FIELD7;
import static org.ankh.kernel.DampedFieldKernel.MUTUAL3;
import static org.ankh.kernel.DampedFieldKernel.PAIR_COLUMNS;
import static org.ankh.kernel.DampedFieldKernel.SCALE_D;
import static org.ankh.kernel.DampedFieldKernel.SCALE_MUTUAL;
import static org.ankh.kernel.DampedFieldKernel.SCALE_P;

import java.util.Arrays;
import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.neighbours.NeighbourList;
import org.ankh.forcefield.pairs.ClosePartners;
import org.ankh.forcefield.pairs.PairList;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.kernel.DampedFieldKernel;
import org.ankh.kernel.DipolePairTensorKernel;
import org.ankh.kernel.DipoleTensorKernel;
import org.ankh.kernel.InducedForcesKernel;
import org.ankh.kernel.ListKernel;
import org.ankh.kernel.MutualForcesKernel;
import org.ankh.model.Moments;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * What damping and bonded scaling add to the bare sums of the engine, for {@link Induction}. All atoms and images
 * within the reach of the damping are <em>near</em> pairs, which get the damped interaction less the bare one. The
 * bonded partners that are <em>scaled</em> get (scale − 1) times the damped interaction besides. {@link ClosePartners},
 * which the engine has left out, are no near pairs, and get their scale times the damped interaction.
 */
final class DampedPairs {
    /** Each kernel has weights for the pair's d and p scales, and takes a multiple of the bare interaction away. */
    private static final ListKernel NEAR_FIELD = new DampedFieldKernel(/* d= */ 1, /* p= */ 0, /* bare= */ 1);

    private static final ListKernel SCALED_D_FIELD = new DampedFieldKernel(/* d= */ 1, /* p= */ 0, /* bare= */ 0);
    private static final ListKernel SCALED_P_FIELD = new DampedFieldKernel(/* d= */ 0, /* p= */ 1, /* bare= */ 0);

    private final LocalAtoms atoms;
    private final DipoleDamping damping;
    private final ClosePartners close;
    private final NeighbourList neighbours;
    private final PairList[] near;
    private final PairList[] scaled;
    private final boolean distinct;
    private final boolean scalesMutual;
    private final ListKernel tensor;

    /** Collective. */
    DampedPairs(LocalAtoms atoms, DipoleDamping damping, ClosePartners close) {
        this.close = close;
        this.atoms = atoms;
        this.damping = damping;
        neighbours = new NeighbourList(atoms, damping);
        int[] storage = new int[PAIR_COLUMNS];
        Arrays.setAll(
                storage, c -> c >= FIELD3 && c <= FIELD7 && !damping.dampsFieldsApart() ? c - FIELD3 + MUTUAL3 : c);
        int[] unscaled = storage.clone();
        Arrays.fill(unscaled, SCALE_D, SCALE_MUTUAL + 1, SCALE_D);
        near = new PairList[atoms.loops().stretches()];
        scaled = new PairList[near.length];
        double[] unusual = new double[2];
        atoms.loops().sum(unusual, (from, to, counts) -> {
            near[from / AtomLoops.GRAIN] = new PairList(from, to, unscaled);
            scaled[from / AtomLoops.GRAIN] = listScaled(new PairList(from, to, storage), from, to, counts);
        });
        distinct = unusual[0] > 0;
        scalesMutual = unusual[1] > 0;
        tensor = distinct ? new DipolePairTensorKernel() : new DipoleTensorKernel();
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
                    list.column(SCALE_D)[pair] = scales.d() - summed;
                    list.column(SCALE_P)[pair] = scales.p() - summed;
                    list.column(SCALE_MUTUAL)[pair] = scales.mutual() - summed;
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

    /** Lists the pairs where the atoms are now, with their damping. It may change the ghosts. Collective. */
    void list() {
        neighbours.update(Phase.INDUCTION);
        atoms.loops().each((worker, from, to) -> {
            PairList list = near[from / AtomLoops.GRAIN];
            neighbours.fill(from, close.squaredRadius(), list);
            Arrays.fill(list.column(SCALE_D), 0, list.size(), 1);
            damping.writeFactors(list);
            if (close.affects(from)) {
                scaled[from / AtomLoops.GRAIN].clear();
                listScaled(scaled[from / AtomLoops.GRAIN], from, to, new double[2]);
            }
            scaled[from / AtomLoops.GRAIN].measure(atoms.links());
            damping.writeFactors(scaled[from / AtomLoops.GRAIN]);
        });
    }

    /**
     * Adds to a stretch's gradients of the d potential, and of the p potential if that differs. Both must have been the
     * bare one. Keeps the stretch's dipole tensors for what follows.
     */
    void addPermanent(int from, int to, Table moments, Table gradients) {
        near[from / AtomLoops.GRAIN].run(NEAR_FIELD, moments.arrays(), gradients.arrays());
        if (distinct) {
            for (int axis = 0; axis < 3; axis++) {
                System.arraycopy(gradients.column(axis), from, gradients.column(3 + axis), from, to - from);
            }
            scaled[from / AtomLoops.GRAIN].run(SCALED_P_FIELD, moments.arrays(), set(gradients, 1));
        }
        scaled[from / AtomLoops.GRAIN].run(SCALED_D_FIELD, moments.arrays(), gradients.arrays());
    }

    /** Adds to a stretch's gradients of the bare potential of each set of dipoles. */
    void addExcess(int from, Table dipoles, Table gradients) {
        addTensor(from, EXCESS1, dipoles, gradients);
    }

    /** Adds the gradients of the whole potential of each set of dipoles, over the listed pairs alone. */
    void addShortRange(int from, Table dipoles, Table gradients) {
        addTensor(from, DAMPED1, dipoles, gradients);
    }

    private void addTensor(int from, int column, Table dipoles, Table gradients) {
        near[from / AtomLoops.GRAIN].runOn(column, tensor, dipoles.arrays(), gradients.arrays());
        if (scalesMutual || close.affects(from)) {
            scaled[from / AtomLoops.GRAIN].runOn(column, tensor, dipoles.arrays(), gradients.arrays());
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
        double among = mutual ? 1 : 0;
        ListKernel nearMean = new InducedForcesKernel(/* d= */ 0.5, /* p= */ 0.5, /* bare= */ 1, among);
        ListKernel scaledMean = new InducedForcesKernel(/* d= */ 0.5, /* p= */ 0.5, /* bare= */ 0, among);
        ListKernel scaledDifference = new InducedForcesKernel(/* d= */ -0.5, /* p= */ 0.5, /* bare= */ 0, -among);
        ListKernel nearDifference = new MutualForcesKernel(/* bare= */ 1, /* mutual= */ -1);
        atoms.loops().tally(share, (from, to, tally) -> {
            near[from / AtomLoops.GRAIN].run(nearMean, mean, results, tally);
            scaled[from / AtomLoops.GRAIN].run(scaledMean, mean, results, tally);
            if (distinct) {
                scaled[from / AtomLoops.GRAIN].run(scaledDifference, difference, results, tally);
            }
            if (distinct && mutual) {
                near[from / AtomLoops.GRAIN].run(nearDifference, set(sets, 1), results, tally);
            }
        });
    }

    private static double[][] joined(Table moments, double[][] dipoles) {
        double[][] sites = Arrays.copyOf(moments.arrays(), moments.columns() + 3);
        System.arraycopy(dipoles, 0, sites, moments.columns(), 3);
        return sites;
    }
}
