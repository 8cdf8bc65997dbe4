package org.ankh.domain;

import static org.ankh.domain.SiteOrder.ROWS_PER_ITEM;

import java.util.Arrays;
import org.ankh.comm.Ranks;
import org.ankh.comm.Team;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * Brings sites to the ranks that own them and sorts them into leaves. The subdomain is rebuilt only when a leaf fills
 * or empties, and the partition only when the load has drifted. All calls that move sites are collective.
 */
public final class Domain {
    /** A rank that has grown by this share of the mean number of sites triggers a new partition. */
    private static final double DRIFT = 0.15;

    private static final int ELSEWHERE = -2;

    private final Team team;
    private final Ranks ranks;
    private final Shape shape;
    private final Balancer balancer;
    private final Migration migration;
    private final SiteOrder order;
    private final Table arrived = new Table();
    private final Table offsets = new Table();
    private final Table moments = new Table();
    private final double[] changes = new double[2];
    private long[] keys = new long[0];
    private int[] leafOf = new int[0];
    private @Nullable Subdomain subdomain;
    private int passedRows;
    private double rowLimit;
    private boolean offsetsAreNew;
    private volatile boolean escaped;

    public Domain(Team team, Shape shape, Balancer balancer) {
        this.team = team;
        this.ranks = team.ranks();
        this.shape = shape;
        this.balancer = balancer;
        migration = new Migration(ranks);
        order = new SiteOrder(team.workers());
    }

    /** Sorts the sites into leaves. Returns false, on every rank, if any site is outside the grid or not finite. */
    public boolean place(Placement placement, Table positions) {
        passedRows = positions.rows();
        escaped = false;
        findKeys(placement, positions, 0);
        team.profile().lap(Phase.BINNING);
        if (ranks.any(escaped)) {
            return false;
        }
        Subdomain known = subdomain;
        if (known == null || !sortInto(known, placement, positions)) {
            Partition partition = balancer.partitionSites(ranks, shape, keys, passedRows);
            migrate(partition, placement, positions);
            Leaves leaves = rebuild(partition).leaves();
            int rows = leaves.starts()[leaves.own()];
            rowLimit = rows + DRIFT * ranks.sum(rows) / ranks.size();
        }
        order.arrange(subdomain().leaves(), placement, positions, arrived, offsets);
        offsetsAreNew = true;
        team.profile().lap(Phase.BINNING);
        return true;
    }

    /** Returns false if the partition no longer fits the sites. */
    private boolean sortInto(Subdomain known, Placement placement, Table positions) {
        migrate(known.partition(), placement, positions);
        changes[0] = bin(known) ? 0 : 1;
        changes[1] = known.leaves().starts()[known.leaves().own()] > rowLimit ? 1 : 0;
        team.profile().lap(Phase.BINNING);
        ranks.max(changes);
        team.profile().lap(Phase.EXCHANGE);
        if (changes[0] > 0 && changes[1] == 0) {
            Leaves leaves = rebuild(known.partition()).leaves();
            return !ranks.any(leaves.starts()[leaves.own()] > rowLimit);
        }
        return changes[1] == 0;
    }

    private void findKeys(Placement placement, Table positions, int first) {
        if (keys.length < first + positions.rows()) {
            keys = Arrays.copyOf(keys, first + positions.rows() + positions.rows() / 32);
            leafOf = Arrays.copyOf(leafOf, keys.length);
        }
        team.workers().forRanges(positions.rows(), ROWS_PER_ITEM, (worker, from, to) -> {
            double[] x = positions.column(0);
            double[] y = positions.column(1);
            double[] z = positions.column(2);
            long any = 0;
            for (int row = from; row < to; row++) {
                keys[first + row] = placement.key(x[row], y[row], z[row]);
                any |= keys[first + row];
            }
            if (any < 0) {
                escaped = true;
            }
        });
    }

    private void migrate(Partition partition, Placement placement, Table positions) {
        if (ranks.size() > 1) {
            team.workers().forRanges(passedRows, ROWS_PER_ITEM, (worker, from, to) -> {
                for (int row = from; row < to; row++) {
                    leafOf[row] = partition.owner(keys[row]);
                }
            });
            migration.route(leafOf, passedRows);
        }
        migration.deliver(positions, 3, arrived);
        team.profile().lap(Phase.EXCHANGE);
        findKeys(placement, arrived, passedRows);
    }

    /** Returns whether the sites occupy exactly the subdomain's own leaves. */
    private boolean bin(Subdomain target) {
        Leaves leaves = target.leaves();
        escaped = false;
        team.workers().forRanges(passedRows + arrived.rows(), ROWS_PER_ITEM, (worker, from, to) -> {
            for (int site = from; site < to; site++) {
                int leaf = leaves.find(keys[site]);
                if (leaf == KeyIndex.ABSENT || leaf >= leaves.own()) {
                    leaf = ELSEWHERE;
                    if (target.partition().owner(keys[site]) == ranks.rank()) {
                        escaped = true;
                    }
                }
                leafOf[site] = leaf;
            }
        });
        return order.bin(leafOf, passedRows + arrived.rows(), leaves) && !escaped;
    }

    private Subdomain rebuild(Partition partition) {
        KeyIndex own = new KeyIndex();
        for (int site = 0; site < passedRows + arrived.rows(); site++) {
            if (partition.owner(keys[site]) == ranks.rank()) {
                own.add(keys[site]);
            }
        }
        Subdomain built = Subdomain.build(ranks, shape, partition, own.sorted());
        subdomain = built;
        bin(built);
        return built;
    }

    /** The subdomain of the placed sites; the same object for as long as it holds. */
    public Subdomain subdomain() {
        if (subdomain == null) {
            throw new IllegalStateException("no sites have been placed");
        }
        return subdomain;
    }

    /** Brings the first columns of the caller's moments into {@link #moments}. */
    public void load(Table passed, int columns) {
        migration.deliver(passed, columns, arrived);
        team.profile().lap(Phase.EXCHANGE);
        order.gather(passed, arrived, columns, moments);
        team.profile().lap(Phase.BINNING);
    }

    /** Sends the neighbours their halo, without waiting. */
    public void postHalo() {
        subdomain().halo().post(offsets, offsetsAreNew, moments);
    }

    /** Waits for the halo, and appends it to the offsets and moments. */
    public void collectHalo() {
        subdomain().halo().collect(offsets, offsetsAreNew, moments);
        offsetsAreNew = false;
    }

    /** Returns results by sorted row to the ranks and rows that passed the sites. */
    public void unload(Table sorted, Table results) {
        results.resize(sorted.columns(), passedRows);
        arrived.resize(sorted.columns(), arrived.rows());
        order.scatter(sorted, results, arrived);
        team.profile().lap(Phase.BINNING);
        migration.giveBack(arrived, results);
        team.profile().lap(Phase.EXCHANGE);
    }

    /** By sorted row, the Cartesian positions from the centres of the leaves. */
    public Table offsets() {
        return offsets;
    }

    /** By sorted row. */
    public Table moments() {
        return moments;
    }
}
