package org.ankh.forcefield.pairterm;

import static org.ankh.forcefield.neighbours.ClusterList.CLUSTER;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.neighbours.ClusterGroup;
import org.ankh.forcefield.neighbours.ClusterList;
import org.ankh.kernel.Arithmetic;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Workers;

/**
 * Sums a pair term over its neighbour list. Threads take whole groups of clusters, and each group writes only to its
 * own totals. A site's gradient is then added up from the groups in their order, so no bit depends on the threads.
 */
final class ClusterSum {
    private static final int CLUSTERS_PER_ITEM = 64;

    private final ClusterList list;
    private final Workers workers;
    private final SortedSites sorted;
    private final List<GroupSum> sums;
    private final List<GroupTotals> totals = new ArrayList<>();

    /** For each cluster, the groups that have it in their surroundings, and where they have it. */
    private int[] starts = new int[0];

    private int[] groupsOfCluster = new int[0];
    private int[] placesOfCluster = new int[0];

    ClusterSum(ClusterList list, Workers workers, Table parameters, PairPotential potential, TypeTable table) {
        this.list = list;
        this.workers = workers;
        sorted = new SortedSites(list, parameters);
        sums = workers.perThread(worker -> new GroupSum(list, sorted, potential, table));
    }

    /** Follows the list to the present positions, and to its new clusters if it has been built again. */
    void update(boolean rebuilt) {
        sorted.update(rebuilt, workers);
        while (totals.size() < list.groups()) {
            totals.add(new GroupTotals());
        }
        if (rebuilt) {
            invertSurroundings();
        }
    }

    private void invertSurroundings() {
        starts = starts.length < list.clusters() + 2 ? new int[list.clusters() + list.clusters() / 32 + 2] : starts;
        Arrays.fill(starts, 0);
        for (int index = 0; index < list.groups(); index++) {
            ClusterGroup group = list.group(index);
            for (int other = 0; other < group.surrounding(); other++) {
                starts[group.cluster(other) + 2]++;
            }
        }
        for (int cluster = 1; cluster < starts.length; cluster++) {
            starts[cluster] += starts[cluster - 1];
        }
        int all = starts[starts.length - 1];
        if (groupsOfCluster.length < all) {
            groupsOfCluster = new int[all + all / 16];
            placesOfCluster = new int[groupsOfCluster.length];
        }
        for (int index = 0; index < list.groups(); index++) {
            ClusterGroup group = list.group(index);
            for (int other = 0; other < group.surrounding(); other++) {
                int at = starts[group.cluster(other) + 1]++;
                groupsOfCluster[at] = index;
                placesOfCluster[at] = CLUSTER * other;
            }
        }
    }

    /** Adds the energy of this rank's pairs, their virial if forces are wanted, and the sums of the rounding errors. */
    void sum(Arithmetic arithmetic, boolean forces, Tally share, double[] rounding) {
        workers.forEach(
                list.groups(),
                (worker, index) ->
                        sums.get(worker).sum(list.group(index), arithmetic, forces, totals.get(index), null));
        for (GroupTotals group : totals.subList(0, list.groups())) {
            share.add(group.tally);
            Arrays.setAll(rounding, i -> rounding[i] + group.rounding[i]);
        }
    }

    /** Overwrites a table with the gradients of the last sum, for each row of the list. */
    void writeGradients(Table gradients) {
        gradients.resize(3, list.size());
        workers.forRanges(list.clusters(), CLUSTERS_PER_ITEM, (worker, from, to) -> {
            double[] sum = new double[3 * CLUSTER];
            for (int cluster = from; cluster < to; cluster++) {
                Arrays.fill(sum, 0);
                for (int at = starts[cluster]; at < starts[cluster + 1]; at++) {
                    add(sum, totals.get(groupsOfCluster[at]).gradients, 3 * placesOfCluster[at]);
                }
                for (int slot = list.start(cluster), k = 0; slot < list.end(cluster); slot++, k += 3) {
                    gradients.column(0)[list.row(slot)] = sum[k];
                    gradients.column(1)[list.row(slot)] = sum[k + 1];
                    gradients.column(2)[list.row(slot)] = sum[k + 2];
                }
            }
        });
    }

    private static void add(double[] sum, double[] part, int first) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += part[first + k];
        }
    }

    /** Passes on the energy of each of this rank's pairs, by the rows of the list. */
    void forEachPair(Arithmetic arithmetic, PairEnergies energies) {
        GroupTotals unused = new GroupTotals();
        for (int index = 0; index < list.groups(); index++) {
            sums.get(0).sum(list.group(index), arithmetic, false, unused, energies);
        }
    }
}
