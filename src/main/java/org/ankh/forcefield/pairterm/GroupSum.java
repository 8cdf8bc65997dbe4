package org.ankh.forcefield.pairterm;

import static org.ankh.forcefield.neighbours.ClusterList.CLUSTER;

import java.util.Arrays;
import org.ankh.forcefield.neighbours.ClusterGroup;
import org.ankh.forcefield.neighbours.ClusterList;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.PairKernel;
import org.ankh.kernel.TermKernel;
import org.ankh.model.Tally;
import org.jspecify.annotations.Nullable;

/**
 * One thread's evaluation of a pair term for a group of clusters. It copies the group's surroundings, with each
 * periodic image in its place. Then, for each cluster, it loads the neighbours into the kernel's run and lets the
 * cluster's sites interact with that run, one type after another.
 */
final class GroupSum {
    /** The fractional parts of the multiples of these numbers spread evenly over the unit cube. */
    private static final double[] DITHER = {0.8191725134, 0.6710436067, 0.5497004779};

    private final ClusterList list;
    private final SortedSites sorted;
    private final PairPotential potential;
    private final TypeTable table;
    private final int width;

    /** Made when first needed: for the energy and for forces, in double and in single precision. */
    private final @Nullable TermKernel[] kernels = new TermKernel[4];

    /** By place. */
    private double[] sites = new double[0];

    private int[] types = new int[0];
    private final double[] centre = new double[3];

    GroupSum(ClusterList list, SortedSites sorted, PairPotential potential, TypeTable table) {
        this.list = list;
        this.sorted = sorted;
        this.potential = potential;
        this.table = table;
        width = sorted.width();
    }

    /** Overwrites a group's totals. A receiver gets each pair's energy too, by the rows of the list. */
    void sum(
            ClusterGroup group,
            Arithmetic arithmetic,
            boolean forces,
            GroupTotals totals,
            @Nullable PairEnergies energies) {
        TermKernel kernel = kernel(arithmetic, forces);
        copySurroundings(group);
        totals.tally.clear();
        Arrays.fill(totals.rounding, 0);
        if (forces) {
            int length = 3 * CLUSTER * group.surrounding();
            totals.gradients = totals.gradients.length < length ? new double[length + length / 8] : totals.gradients;
            Arrays.fill(totals.gradients, 0, length, 0);
        }
        for (int own = 0; own < group.clusters(); own++) {
            int size = group.size(own);
            double radius = chooseOrigin(group.cluster(own), own, size, kernel);
            kernel.clearSums();
            int listed = group.end(own) - group.start(own);
            int runs = (listed + PairKernel.RUN - 1) / PairKernel.RUN;
            int length = (listed + runs * CLUSTER - 1) / (runs * CLUSTER) * CLUSTER;
            for (int first = 0; first < listed; first += length) {
                Run run = new Run(group, own, first, Math.min(length, listed - first));
                totals.tally.addEnergy(sumRun(run, kernel, totals.gradients, energies));
            }
            RoundingErrors.addCluster(kernel, radius, (double) size * listed, totals.rounding);
        }
        if (forces) {
            addVirial(group, totals.gradients, totals.tally);
        }
    }

    /** So many neighbours of an own cluster, from one position of its list on. */
    private record Run(ClusterGroup group, int own, int first, int count) {
        int start() {
            return group.start(own) + first;
        }

        /** The first position of the run that an own site must go through. */
        int from(int site) {
            return Math.max(0, group.firstPosition(site) - first);
        }

        int to(int site) {
            return Math.min(count, group.endPosition(site) - first);
        }
    }

    private TermKernel kernel(Arithmetic arithmetic, boolean forces) {
        int index = (arithmetic.single() ? 2 : 0) + (forces ? 1 : 0);
        TermKernel kernel = kernels[index];
        if (kernel == null) {
            kernel = potential.formula().kernel(arithmetic, forces, potential.taper(), potential.cutoff());
            kernels[index] = kernel;
        }
        return kernel;
    }

    private void copySurroundings(ClusterGroup group) {
        if (types.length < CLUSTER * group.surrounding()) {
            types = new int[CLUSTER * (group.surrounding() + group.surrounding() / 4)];
            sites = new double[width * types.length];
        }
        for (int other = 0; other < group.surrounding(); other++) {
            int slot = list.start(group.cluster(other));
            int size = group.size(other);
            System.arraycopy(sorted.values(), width * slot, sites, width * CLUSTER * other, width * size);
            System.arraycopy(sorted.types(), slot, types, CLUSTER * other, size);
            for (int axis = 0; axis < 3 && group.image(other) != LatticeShift.NONE; axis++) {
                double translation = list.translation(group.image(other), axis);
                for (int place = CLUSTER * other; place < CLUSTER * other + size; place++) {
                    sites[width * place + axis] += translation;
                }
            }
        }
    }

    /**
     * Puts the kernel's origin near a cluster's centre, and returns the distance from there to the furthest site. Each
     * cluster has its own offset, so that the copies of a crystal's unit cell do not repeat one rounding error.
     */
    private double chooseOrigin(int cluster, int own, int size, TermKernel kernel) {
        double squaredRadius = 0;
        for (int axis = 0; axis < 3; axis++) {
            double least = Double.POSITIVE_INFINITY;
            double greatest = Double.NEGATIVE_INFINITY;
            for (int place = CLUSTER * own; place < CLUSTER * own + size; place++) {
                least = Math.min(least, sites[width * place + axis]);
                greatest = Math.max(greatest, sites[width * place + axis]);
            }
            double multiple = cluster * DITHER[axis];
            centre[axis] = 0.5 * (least + greatest) + 0.01 * (multiple - Math.floor(multiple));
            squaredRadius += 0.25 * (greatest - least) * (greatest - least);
        }
        kernel.setOrigin(centre[0], centre[1], centre[2]);
        return Math.sqrt(squaredRadius);
    }

    private double sumRun(Run run, TermKernel kernel, double[] gradients, @Nullable PairEnergies energies) {
        int[] places = run.group().places();
        kernel.load(sites, types, places, run.start(), run.count());
        double energy = 0;
        int firstSite = CLUSTER * run.own();
        // Each bit stands for a site of the cluster that is still to be done.
        for (int left = (1 << run.group().size(run.own())) - 1; left != 0; ) {
            int type = types[firstSite + Integer.numberOfTrailingZeros(left)];
            table.lookUp(type, kernel, types, places, run.start(), run.count());
            for (int rest = left; rest != 0; rest &= rest - 1) {
                int site = firstSite + Integer.numberOfTrailingZeros(rest);
                if (types[site] == type) {
                    left &= ~Integer.lowestOneBit(rest);
                    mask(run, site, kernel, true);
                    energy += kernel.interact(sites, site, run.from(site), run.to(site), gradients);
                    mask(run, site, kernel, false);
                    if (energies != null) {
                        passOn(run, site, kernel, energies);
                    }
                }
            }
        }
        kernel.unload(gradients, places, run.start());
        return energy;
    }

    /** A site excludes itself, the earlier sites of its cluster, and its bonded partners. */
    private static void mask(Run run, int site, TermKernel kernel, boolean masked) {
        ClusterGroup group = run.group();
        int own = group.ownPosition(run.own()) - run.first();
        for (int position = Math.max(0, own); position <= own + site % CLUSTER && position < run.count(); position++) {
            kernel.mask(position, masked);
        }
        for (int at = group.firstMask(site); at < group.firstMask(site + 1); at++) {
            int position = group.masks()[at] - run.first();
            if (position >= 0 && position < run.count()) {
                kernel.mask(position, masked);
            }
        }
    }

    private void passOn(Run run, int site, TermKernel kernel, PairEnergies energies) {
        ClusterGroup group = run.group();
        int row = list.row(group.slot(site));
        for (int position = run.from(site); position < run.to(site); position++) {
            double energy = kernel.pairEnergy(position);
            if (energy != 0) {
                energies.add(row, list.row(group.slot(group.places()[run.start() + position])), energy);
            }
        }
    }

    /** Σ gradient ⊗ position over the surroundings. The gradients add up to zero, so any origin nearby will do. */
    private void addVirial(ClusterGroup group, double[] gradients, Tally tally) {
        double xx = 0;
        double yy = 0;
        double zz = 0;
        double xy = 0;
        double xz = 0;
        double yz = 0;
        for (int other = 0; other < group.surrounding(); other++) {
            for (int place = CLUSTER * other, end = place + group.size(other); place < end; place++) {
                double x = sites[width * place] - centre[0];
                double y = sites[width * place + 1] - centre[1];
                double z = sites[width * place + 2] - centre[2];
                xx += gradients[3 * place] * x;
                xy += gradients[3 * place] * y;
                xz += gradients[3 * place] * z;
                yy += gradients[3 * place + 1] * y;
                yz += gradients[3 * place + 1] * z;
                zz += gradients[3 * place + 2] * z;
            }
        }
        double[] virial = {xx, xy, xz, xy, yy, yz, xz, yz, zz};
        for (int i = 0; i < virial.length; i++) {
            tally.addVirial(i / 3, i % 3, virial[i]);
        }
    }
}
