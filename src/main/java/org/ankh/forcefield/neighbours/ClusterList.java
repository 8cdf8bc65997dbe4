package org.ankh.forcefield.neighbours;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.RowExchange;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.model.Lattice;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.Team;

/**
 * A Verlet list for the vector kernels of a pair term. A rank's sites are sorted into compact clusters of 16, and each
 * cluster lists the sites within the cutoff plus the skin of one of its own. Every pair of sites, in every periodic
 * image, is listed once, on one rank: see {@link #computesPair}.
 *
 * <p>The list has ghosts of its own, in the rows after the home sites. A site of another rank is a ghost here if one of
 * this rank's clusters lists it, so the ghosts fill about half of a shell as thick as the cutoff plus the skin.
 */
public final class ClusterList {
    /** The sites in a full cluster. */
    public static final int CLUSTER = SiteTree.CLUSTER;

    /** The parts of the tree; the ghosts from higher ranks are the third. */
    static final int HOME = 0;

    static final int LOWER_RANKS = 1;

    /** In Å. With a longer cutoff, an open system lists all pairs. */
    private static final double ENDLESS = 1e6;

    private final String term;
    private final LocalAtoms atoms;
    private final Team team;
    private final double cutoff;
    private final Table values;
    private final Exclusions exclusions;
    private final ListSkin skin;
    private final SiteTree tree = new SiteTree();
    private final List<TreeSearch> searches;
    private final List<NeighbourSieve> sieves;
    private final List<ClusterGroup> groups = new ArrayList<>();
    private final Exchange.Neighbours ghostRule;
    private RowExchange ghosts;
    private int home;
    private int size;

    /** By row. */
    private int[] slots = new int[0];

    private int[] clusterOfRow = new int[0];

    /** The pairs that the list masks. */
    public interface Exclusions {
        /** Called whenever the list is built, once the ghosts have their values. Collective. */
        void prepare(int rows);

        /** Names the sites that a home site does not interact with through the list. Any thread may call it. */
        void forEach(int row, Partner partner);

        /** Receives one such site by its row, with the separation that leads to the image that is meant. */
        @FunctionalInterface
        interface Partner {
            void accept(int row, Vec separation);
        }
    }

    /**
     * @param term the name under which the work is timed
     * @param cutoff in Å; it may be infinite for an open system
     * @param listed the home atoms that have a site, ascending
     * @param values by row, the parameters of the home sites. The list adds those of its ghosts in the storage beyond
     */
    public ClusterList(
            String term, LocalAtoms atoms, double cutoff, int[] listed, Table values, Exclusions exclusions) {
        this.term = term;
        this.atoms = atoms;
        this.cutoff = cutoff;
        this.values = values;
        this.exclusions = exclusions;
        team = atoms.team();
        skin = new ListSkin(team, cutoff);
        searches = team.workers().perThread(worker -> new TreeSearch(tree));
        sieves = team.workers().perThread(worker -> new NeighbourSieve());
        ghosts = new RowExchange(team.ranks());
        ghostRule = new Exchange.Neighbours(
                atom -> Arrays.binarySearch(listed, atom) < 0 ? 0 : Math.min(cutoff, ENDLESS), ListSkin.WIDTH, true);
    }

    /**
     * Whether a rank computes the pair of one of its sites with a site of another rank or in another periodic image.
     * The partner's rank sees the opposite image and order, so exactly one of the two says yes.
     *
     * @param image of the partner, packed as a {@link LatticeShift}, when both sites have been wrapped into the cell
     * @param rankOrder positive if the partner's home rank is the higher one
     */
    public static boolean computesPair(int image, int rankOrder) {
        return image > 0 || (image == LatticeShift.NONE && rankOrder > 0);
    }

    /**
     * Follows the home sites and the ghosts to their new positions, and builds the list again if they have moved too
     * far. Returns whether it did that. Collective.
     */
    public boolean update(Table sites) {
        if (!skin.holds(atoms.cell(), sites, home, home)) {
            build(sites);
            return true;
        }
        team.profile().lap(term);
        share(skin.continuous());
        team.profile().lap(Phase.EXCHANGE);
        team.workers().forEach(tree.groups(), (worker, group) -> {
            if (skin.owesSearch(group)) {
                search(worker, group);
            }
        });
        return false;
    }

    private void build(Table sites) {
        home = sites.rows();
        skin.restart(atoms.cell(), sites, home);
        if (team.ranks().size() > 1) {
            team.profile().lap(term);
            ghosts = new RowExchange(team.ranks())
                    .extended(GhostChoice.of(atoms, sites, cutoff), home, skin.continuous(), values);
            team.profile().lap(Phase.EXCHANGE);
        }
        size = home + ghosts.copies();
        tree.build(skin, team.workers(), home, home + ghosts.copiesFromLowerRanks(), size);
        locateRows();
        exclusions.prepare(size);
        while (groups.size() < tree.groups()) {
            groups.add(new ClusterGroup(tree, groups.size()));
        }
        team.workers().forEach(tree.groups(), this::search);
        if (team.ranks().size() > 1) {
            boolean[] listed = new boolean[size];
            team.workers()
                    .forEach(tree.groups(), (worker, group) -> groups.get(group).markNeighbours(listed));
            ghosts = ghosts.keeping(listed);
        }
    }

    private void locateRows() {
        if (slots.length < size) {
            slots = new int[tree.rows().length];
            clusterOfRow = new int[slots.length];
        }
        for (int cluster = 0; cluster < tree.clusters(); cluster++) {
            for (int slot = tree.start(cluster); slot < tree.end(cluster); slot++) {
                slots[tree.rows()[slot]] = slot;
                clusterOfRow[tree.rows()[slot]] = cluster;
            }
        }
    }

    private void search(int worker, int index) {
        ClusterGroup group = groups.get(index);
        boolean endless = cutoff > ENDLESS && skin.periods() == 0;
        group.search(
                searches.get(worker), sieves.get(worker), endless ? Double.POSITIVE_INFINITY : cutoff + ListSkin.WIDTH);
        int first = tree.start(group.cluster(0));
        int end = tree.end(group.cluster(group.clusters() - 1));
        for (int slot = first; slot < end; slot++) {
            int site = slot - first;
            int row = tree.rows()[slot];
            group.beginMasks(site);
            exclusions.forEach(
                    row,
                    (partner, separation) ->
                            group.mask(site, clusterOfRow[partner], slots[partner], image(row, partner, separation)));
        }
    }

    /** The image of a partner that a separation leads to. */
    private int image(int row, int partner, Vec separation) {
        Lattice lattice = skin.lattice();
        int image = LatticeShift.NONE;
        for (int index = 0; index < skin.periods(); index++) {
            int layers = (int) Math.rint(lattice.fraction(index, separation.x, separation.y, separation.z)
                    + lattice.fraction(index, skin.continuous(), row)
                    - lattice.fraction(index, skin.continuous(), partner));
            image += LatticeShift.of(index == 0 ? layers : 0, index == 1 ? layers : 0, index == 2 ? layers : 0);
        }
        return image;
    }

    /** Gives the ghosts the values of their home sites, in a table with a row for each. Collective. */
    public void share(Table table) {
        team.ranks().note(new Exchange.Ghosts(ghostRule, table.columns(), false));
        ghosts.share(table, table, table.columns());
    }

    /** Adds the values of the ghosts to those of their home sites. Collective. */
    public void collect(Table table) {
        team.ranks().note(new Exchange.Ghosts(ghostRule, table.columns(), true));
        ghosts.collect(table, table, table.columns(), true);
    }

    /** The number of home sites and ghosts. */
    public int size() {
        return size;
    }

    /** By row, the positions to which the list's images apply. */
    public Table positions() {
        return skin.continuous();
    }

    /** One component of the present translation to an image. */
    public double translation(int image, int axis) {
        return ListSkin.translation(skin.lattice(), image, axis);
    }

    public int groups() {
        return tree.groups();
    }

    public ClusterGroup group(int index) {
        return groups.get(index);
    }

    /** The number of clusters, of home sites and of ghosts. */
    public int clusters() {
        return tree.clusters();
    }

    /** The first slot of a cluster. Slots number the sites cluster after cluster. */
    public int start(int cluster) {
        return tree.start(cluster);
    }

    public int end(int cluster) {
        return tree.end(cluster);
    }

    /** The row of the site in a slot. */
    public int row(int slot) {
        return tree.rows()[slot];
    }
}
