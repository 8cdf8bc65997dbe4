package org.ankh.plan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;

/**
 * The local density of a system: how many sites lie within a given distance of a typical site. The {@link Survey} needs
 * it because a droplet or a slab is much denser than its cell. It is counted around a few probe sites, which are picked
 * by a hash of their position, so that the result depends neither on the order of the sites nor on the ranks.
 */
final class LocalDensity {
    private static final int PROBES = 48;

    /** Shell i holds the squared distances, in Å², below 2^i. */
    private static final int SHELLS = 64;

    /** The shells out to 5.7 Å. Within that distance almost every site of a liquid has different surroundings. */
    private static final int NEAREST_SHELLS = 6;

    /** The shells out to 11 Å, in which every site is counted. Further out only a sample of the sites is. */
    private static final int EXACT_SHELLS = 8;

    private static final int FEWEST_SAMPLED = 2048;
    private static final int MOST_THINNING = 64;
    private static final int SLICES = 256;

    private final boolean ordered;

    /** The mean number of sites within each shell's outer radius. */
    private final double[] within = new double[SHELLS];

    /** Collective. */
    LocalDensity(Ranks ranks, Region region, Table positions, long sites) {
        double[] probes = chooseProbes(ranks, positions);
        int found = probes.length / 3;
        int thinning = (int) Math.min(MOST_THINNING, Long.highestOneBit(Math.max(1, sites / FEWEST_SAMPLED)));
        double[] counts = count(region, positions, probes, thinning);
        ranks.sum(counts);
        double total = 0;
        for (int shell = 0; shell < SHELLS; shell++) {
            for (int probe = 0; probe < found; probe++) {
                total += counts[probe * SHELLS + shell];
            }
            within[shell] = total / Math.max(1, found);
        }
        long distinct = IntStream.range(0, found)
                .map(probe ->
                        Arrays.hashCode(Arrays.copyOfRange(counts, probe * SHELLS, probe * SHELLS + NEAREST_SHELLS)))
                .distinct()
                .count();
        ordered = 2 * distinct <= found;
    }

    /** Whether the sites have only a few kinds of surroundings, as in a perfect crystal. */
    boolean ordered() {
        return ordered;
    }

    /** Sites in each Å³ of a ball around a typical site, counting only the nearest image of each. */
    double density(double radius) {
        double shell = Math.max(0, Math.min(SHELLS - 2, Math.log(radius * radius) / Math.log(2)));
        int inner = (int) shell;
        double sites =
                within[inner] == 0 ? 0 : within[inner] * Math.pow(within[inner + 1] / within[inner], shell - inner);
        return sites / (4 * Math.PI / 3 * radius * radius * radius);
    }

    private static double[] chooseProbes(Ranks ranks, Table positions) {
        long[] hashes = new long[PROBES];
        int[] rows = new int[PROBES];
        int kept = 0;
        for (int row = 0; row < positions.rows(); row++) {
            long hash = hash(
                    positions.column(0)[row],
                    positions.column(1)[row],
                    positions.column(2)[row]);
            if (kept < PROBES || hash < hashes[PROBES - 1]) {
                int place = kept < PROBES ? kept++ : PROBES - 1;
                for (; place > 0 && hashes[place - 1] > hash; place--) {
                    hashes[place] = hashes[place - 1];
                    rows[place] = rows[place - 1];
                }
                hashes[place] = hash;
                rows[place] = row;
            }
        }
        Message candidates = new Message();
        for (int i = 0; i < 3 * kept; i++) {
            candidates.put(positions.column(i % 3)[rows[i / 3]]);
        }
        ranks.allGather(candidates);
        double[] all = candidates.values();
        return IntStream.range(0, candidates.size() / 3)
                .mapToObj(i -> Arrays.copyOfRange(all, 3 * i, 3 * i + 3))
                .sorted(Comparator.comparingLong(point -> hash(point[0], point[1], point[2])))
                .limit(PROBES)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static long hash(double x, double y, double z) {
        return mix(mix(mix(Double.doubleToLongBits(x)) + Double.doubleToLongBits(y)) + Double.doubleToLongBits(z));
    }

    private static long mix(long bits) {
        long spread = (bits ^ bits >>> 31) * 0x9E3779B97F4A7C15L + 1;
        return (spread ^ spread >>> 29) * 0xD6E8FEB86659FD93L;
    }

    /** Counts the sites as [probe][shell]. Beyond the exact shells, one site in {@code thinning} stands for all. */
    private static double[] count(Region region, Table positions, double[] probes, int thinning) {
        int found = probes.length / 3;
        double[] counts = new double[found * SHELLS];
        Lattice lattice = region.lattice();
        long[][] close = new long[3][];
        Arrays.setAll(close, axis -> closeProbes(lattice, probes, axis));
        double[] xs = positions.column(0);
        double[] ys = positions.column(1);
        double[] zs = positions.column(2);
        for (int row = 0; row < positions.rows(); row++) {
            double x = xs[row];
            double y = ys[row];
            double z = zs[row];
            boolean sampled = (hash(x, y, z) >>> 16 & thinning - 1) == 0;
            long visited = (1L << found) - 1;
            for (int axis = 0; axis < 3 && !sampled; axis++) {
                visited &= close[axis][slice(lattice.fraction(axis, x, y, z))];
            }
            for (; visited != 0; visited &= visited - 1) {
                int probe = Long.numberOfTrailingZeros(visited);
                int shell = shell(
                        lattice,
                        region.periods(),
                        x - probes[3 * probe],
                        y - probes[3 * probe + 1],
                        z - probes[3 * probe + 2]);
                counts[probe * SHELLS + shell] += shell < EXACT_SHELLS ? 1 : sampled ? thinning : 0;
            }
        }
        return counts;
    }

    /** For each slice of the region across an axis, a bit for every probe whose exact shells may reach it. */
    private static long[] closeProbes(Lattice lattice, double[] probes, int axis) {
        long[] masks = new long[SLICES];
        int reach = (int) Math.min(SLICES, 2 + SLICES * Math.sqrt(1 << (EXACT_SHELLS - 1)) / lattice.height(axis));
        for (int probe = 0; probe < probes.length / 3; probe++) {
            int own = slice(lattice.fraction(axis, probes[3 * probe], probes[3 * probe + 1], probes[3 * probe + 2]));
            for (int slice = own - reach; slice <= own + reach; slice++) {
                masks[slice & SLICES - 1] |= 1L << probe;
            }
        }
        return masks;
    }

    private static int slice(double fraction) {
        return (int) ((long) Math.floor(fraction * SLICES) & SLICES - 1);
    }

    private static int shell(Lattice lattice, int periods, double x, double y, double z) {
        double u = lattice.fraction(0, x, y, z);
        double v = lattice.fraction(1, x, y, z);
        double w = lattice.fraction(2, x, y, z);
        double distance = periods == 0
                ? lattice.distance(u, v, w)
                : lattice.distance(u - Math.rint(u), v - Math.rint(v), periods == 2 ? w : w - Math.rint(w));
        return Math.max(0, Math.min(SHELLS - 1, Math.getExponent(distance * distance) + 1));
    }
}
