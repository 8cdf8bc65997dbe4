package org.ankh.domain;

import static org.ankh.domain.SiteOrder.ROWS_PER_ITEM;

import java.util.Arrays;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * A rank's sites, sorted into the leaves that it owns. In each step the engine has it {@linkplain #place place} the
 * positions; in each pass it {@linkplain #load loads} the moments and {@linkplain #unload returns} the results in the
 * caller's order. Sites that the caller passed on another rank go to their owners and back.
 *
 * <p>The {@link Subdomain} is rebuilt only when a leaf fills or empties, and the {@link Partition} only when the load
 * has drifted. All calls that move sites are collective; while the subdomains hold, placing takes one reduction.
 */
public final class Domain {
    /** A rank that has grown by this share of the mean number of sites triggers a new partition. */
    private static final double DRIFT = 0.15;

    private static final int ELSEWHERE = -2;

    /**
     * The <em>findings</em> of a rank as it sorts the sites into its subdomain: a site lies outside the grid; a site
     * must go to a rank that expects none; a leaf has filled or emptied; the rank has too many sites.
     */
    private static final int ESCAPED = 0;

    private static final int MISROUTED = 1;
    private static final int OTHER_LEAVES = 2;
    private static final int OVERLOADED = 3;

    /** The number of findings, which each step reduces over the ranks. */
    public static final int FINDINGS = 4;

    private final Team team;
    private final Ranks ranks;
    private final Shape shape;
    private final Balancer balancer;
    private final Migration migration;
    private final SiteOrder order;
    private final Table arrived = new Table();
    private final Table offsets = new Table();
    private final Table moments = new Table();
    private final double[] findings = new double[FINDINGS];
    private long[] keys = new long[0];
    private int[] leafOf = new int[0];
    private @Nullable Subdomain subdomain;
    private int passedRows;
    private double rowLimit;
    private int populationLimit = Integer.MAX_VALUE;
    private boolean crowded;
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

    /** Makes {@link #place} give up on a leaf with more sites than this, whose pairs would take very long. */
    public void limitPopulation(int sites) {
        populationLimit = sites;
    }

    /** Whether the last {@link #place} gave up because a leaf had too many sites. */
    public boolean crowded() {
        return crowded;
    }

    /**
     * Sorts the sites into leaves. Returns false, on every rank, if any site is outside the grid or not finite, or if a
     * leaf is {@link #crowded}.
     */
    public boolean place(Placement placement, Table positions) {
        passedRows = positions.rows();
        crowded = false;
        escaped = false;
        findKeys(placement, positions, 0);
        team.profile().lap(Phase.BINNING);
        Subdomain known = subdomain;
        findings[ESCAPED] = escaped ? 1 : 0;
        if (known == null) {
            ranks.max(findings);
        } else {
            sortInto(known, placement, positions);
        }
        if (findings[ESCAPED] > 0) {
            return false;
        }
        if (known == null || !mend(known, placement, positions)) {
            Partition partition = balancer.partitionSites(ranks, shape, keys, passedRows);
            route(partition, new int[0]);
            migration.connect();
            migrate(placement, positions);
            Leaves leaves = rebuild(partition).leaves();
            int rows = leaves.starts()[leaves.own()];
            rowLimit = rows + DRIFT * ranks.sum(rows) / ranks.size();
            crowded = ranks.any(isOverloaded(leaves));
            if (crowded) {
                return false;
            }
        }
        order.arrange(subdomain().leaves(), placement, positions, arrived, offsets);
        offsetsAreNew = true;
        team.profile().lap(Phase.BINNING);
        return true;
    }

    /** Sorts the sites into the last step's subdomain, and reduces the findings that say whether it still holds. */
    private void sortInto(Subdomain known, Placement placement, Table positions) {
        findings[MISROUTED] = route(known.partition(), known.neighbours()) ? 0 : 1;
        migrate(placement, positions);
        findings[OTHER_LEAVES] = bin(known) ? 0 : 1;
        findings[OVERLOADED] = isOverloaded(known.leaves()) ? 1 : 0;
        team.profile().lap(Phase.BINNING);
        ranks.max(findings);
        team.profile().lap(Phase.EXCHANGE);
    }

    /**
     * Reconnects the ranks or rebuilds the subdomain, as the findings require. Returns false if a new partition is
     * needed.
     */
    private boolean mend(Subdomain known, Placement placement, Table positions) {
        if (findings[MISROUTED] > 0) {
            migration.connect();
            sortInto(known, placement, positions);
        }
        if (findings[OTHER_LEAVES] > 0 && findings[OVERLOADED] == 0) {
            return !ranks.any(isOverloaded(rebuild(known.partition()).leaves()));
        }
        return findings[OVERLOADED] == 0;
    }

    /** Whether this rank, or one of its leaves, has too many sites. */
    private boolean isOverloaded(Leaves leaves) {
        return leaves.starts()[leaves.own()] > rowLimit || leaves.largestPopulation() > populationLimit;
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

    /**
     * Finds the owner of each site, and returns whether all owners expect a message from this rank. A site outside the
     * grid stays where it is.
     */
    private boolean route(Partition partition, int[] neighbours) {
        if (ranks.size() == 1) {
            return true;
        }
        int own = ranks.rank();
        team.workers().forRanges(passedRows, ROWS_PER_ITEM, (worker, from, to) -> {
            for (int row = from; row < to; row++) {
                leafOf[row] = keys[row] < 0 || partition.owns(own, keys[row]) ? -1 : partition.owner(keys[row]);
            }
        });
        return migration.route(leafOf, passedRows, neighbours);
    }

    private void migrate(Placement placement, Table positions) {
        migration.deliver(positions, 3, arrived, true);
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
                    if (target.partition().owns(ranks.rank(), keys[site])) {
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
            if (partition.owns(ranks.rank(), keys[site])) {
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
        migration.deliver(passed, columns, arrived, false);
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

    /** The moments of the sites, by sorted row. */
    public Table moments() {
        return moments;
    }
}
