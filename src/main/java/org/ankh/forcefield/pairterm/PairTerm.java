package org.ankh.forcefield.pairterm;

import java.util.Arrays;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.neighbours.ClusterList;
import org.ankh.forcefield.term.EnergyTerm;
import org.ankh.forcefield.term.TermOptions;
import org.ankh.forcefield.term.TermStep;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.kernel.Arithmetic;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * A short-range pair term at work on a rank's atoms. A term's {@code TermKind} makes one from its {@link
 * PairPotential}. The energy has three parts: the ordinary pairs of a neighbour list, the bonded and explicit pairs,
 * and the tail.
 */
public final class PairTerm implements EnergyTerm {
    /** With a tighter tolerance on the energy, single precision would seldom do, and is not tried. */
    private static final double LOOSE_TOLERANCE = 2e-6;

    /** In kcal/mol. An energy beyond this comes from sites that lie on each other. */
    private static final double OVERLAP = 1e60;

    private final String name;
    private final LocalAtoms atoms;
    private final Team team;
    private final double cutoff;
    private final InteractionSites sites;
    private final BondedPairs bonded;
    private final Table listedParameters;
    private final ClusterList list;
    private final ClusterSum clusters;
    private final @Nullable TailSum tail;
    private final RoundingErrors rounding;
    private final boolean vector;
    private final boolean maybeSingle;
    private boolean single;

    private final Tally share = new Tally();
    private final Table listedGradients = new Table();
    private final Table siteGradients = new Table();

    /** How many ranks have found an overlap. */
    private final double[] overlaps = new double[1];

    /** Collective. */
    public PairTerm(LocalAtoms atoms, TermTopology parameters, TermOptions options, PairPotential potential) {
        this.atoms = atoms;
        name = parameters.name();
        team = atoms.team();
        cutoff = potential.cutoff();
        sites = new InteractionSites(atoms, parameters, potential);
        bonded = new BondedPairs(atoms, atoms.links(parameters), sites, potential);
        listedParameters =
                new Table().gather(sites.parameters(), sites.parameters().columns(), sites.listed());
        ListMasks masks = new ListMasks(atoms, atoms.links(parameters), sites, bonded, listedParameters);
        list = new ClusterList(name, atoms, cutoff, sites.listed(), listedParameters, masks);
        TypeTable table = new TypeTable(potential, sites.types());
        clusters = new ClusterSum(list, team.workers(), listedParameters, potential, table);
        tail = potential
                .tail()
                .map(correction -> new TailSum(name, correction, potential.types(), sites.types(), team.ranks()))
                .orElse(null);
        rounding = new RoundingErrors(cutoff, team.ranks().max(energyAtCutoff(potential)));
        vector = options.vector() && potential.formula().vectorized();
        maybeSingle = vector && options.tolerances().energy() >= LOOSE_TOLERANCE;
        single = maybeSingle;
    }

    /** The largest jump that a cutoff without a taper gives the energy of two like atoms. */
    private double energyAtCutoff(PairPotential potential) {
        if (potential.taper() < cutoff || Double.isInfinite(cutoff)) {
            return 0;
        }
        PartnerRun run = new PartnerRun(potential);
        double[] values = new double[potential.formula().lookups()];
        double largest = 0;
        for (int row : sites.listed()) {
            run.begin(sites.parameters(), row);
            run.setPartner(0, sites.parameters(), row);
            run.separation(0).set(cutoff, 0, 0);
            potential.lookUp(sites.types()[row], sites.types()[row], values, 0);
            largest =
                    Math.max(largest, Math.abs(run.evaluate(1, values, 0, false).pairEnergy(0)));
        }
        return largest;
    }

    @Override
    public void evaluate(TermStep step) {
        if (Double.isInfinite(cutoff) && atoms.cell().periodic()) {
            throw new InputException(name + " needs a cutoff in a periodic system");
        }
        clusters.update(list.update(sites.place()));
        sumList(single, step.forces());
        if (single && !isSound()) {
            sumList(false, step.forces());
        }
        siteGradients.reset(3, atoms.home());
        bonded.add(siteGradients, share);
        if (tail != null) {
            tail.add(atoms.cell(), share);
        }
        overlaps[0] = isSound() ? 0 : 1;
        step.energy(name, 1).add(share);
        step.reduction().sum(rounding.sums());
        step.reduction().sum(overlaps);
        if (step.forces()) {
            addGradients(step.gradients());
        }
    }

    private void sumList(boolean inSingle, boolean forces) {
        share.clear();
        Arrays.fill(rounding.sums(), 0);
        clusters.sum(new Arithmetic(vector, inSingle), forces, share, rounding.sums());
    }

    private boolean isSound() {
        return Math.abs(share.energy()) < OVERLAP && rounding.areFinite();
    }

    private void addGradients(Table gradients) {
        clusters.writeGradients(listedGradients);
        team.profile().lap(name);
        list.collect(listedGradients);
        team.profile().lap(Phase.EXCHANGE);
        sites.addListed(listedGradients, siteGradients);
        sites.spread(siteGradients, gradients);
    }

    /** Goes over to double precision if rounding may have cost the tolerances, and back once it is well within them. */
    @Override
    public boolean accept(TermStep step) {
        if (overlaps[0] > 0) {
            refuseOverlap();
        }
        double used = rounding.shareOfBounds(step, name, atoms.source().atoms());
        boolean accepted = !single || used <= 1;
        single = maybeSingle && used <= (single ? 1 : 0.5);
        return accepted;
    }

    /** Throws on all ranks, and names the pair with the highest energy. */
    private void refuseOverlap() {
        HighestPair highest = new HighestPair();
        clusters.forEachPair(new Arithmetic(false, false), highest.among(listedParameters));
        bonded.forEachPair(highest.among(sites.parameters()));
        long[] pair = highest.ofAllRanks(team.ranks());
        String cause = "coincides with " + atoms.source().name(pair[0]) + ", so their " + name + " energy is infinite";
        throw new ComputationException(
                String.valueOf(atoms.source().error(pair[1], cause).getMessage()));
    }

    @Override
    public double[] atomEnergies() {
        Table listed = new Table(1, list.size());
        double[] halves = listed.column(0);
        clusters.forEachPair(new Arithmetic(vector, false), (first, second, energy) -> {
            halves[first] += 0.5 * energy;
            halves[second] += 0.5 * energy;
        });
        list.collect(listed);
        Table byAtom = new Table(1, atoms.home());
        sites.addListed(listed, byAtom);
        double[] energies = Arrays.copyOf(byAtom.column(0), atoms.home());
        bonded.forEachPair((row, partner, half) -> energies[row] += half);
        if (tail != null) {
            tail.addByAtom(atoms.cell(), energies);
        }
        return energies;
    }

    @Override
    public double[] groupEnergies(Table groups, int count, int first, int end) {
        double[] matrix = new double[(end - first) * count];
        PairEnergies byGroups = (a, b, energy) -> {
            if (a >= first && a < end) {
                matrix[(a - first) * count + b] += energy;
            }
            if (b != a && b >= first && b < end) {
                matrix[(b - first) * count + a] += energy;
            }
        };
        Table listed = new Table().gather(groups, 1, sites.listed());
        listed.resize(1, list.size());
        list.share(listed);
        double[] ofSite = listed.column(0);
        clusters.forEachPair(
                new Arithmetic(vector, false),
                (i, j, energy) -> byGroups.add((int) ofSite[i], (int) ofSite[j], energy));
        atoms.shareWithPartners(groups);
        double[] ofAtom = groups.column(0);
        bonded.forEachPair((i, j, half) -> byGroups.add((int) ofAtom[i], (int) ofAtom[j], half));
        if (tail != null) {
            tail.addByGroup(atoms.cell(), ofAtom, count, team.ranks(), byGroups);
        }
        return matrix;
    }
}
