package org.ankh.forcefield.atoms;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongToIntFunction;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.IndexMap;
import org.ankh.forcefield.description.RankTopology;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one rank: its home atoms, the ghosts that are their partners, and any further ghosts that are near them.
 * Tables count only the home atoms as their rows, and keep the ghosts in the storage beyond.
 */
public final class LocalAtoms {
    private final Team team;
    private final AtomSource source;
    private final long[] indices;
    private final Table positions;
    private final AtomLoops loops;
    private final AtomDirectory directory;
    private final RankTopology fragment;
    private final IndexMap rows = new IndexMap();
    private final PartnerLinks<PairScales> links;
    private final Map<String, PartnerLinks<TermPair>> termLinks = new LinkedHashMap<>();
    private final RowExchange partners;
    private final int partnerRows;
    private RowExchange ghosts;
    private int size;

    /** The rule by which the ghosts that are not partners were chosen, if there are any. */
    private Exchange.@Nullable Neighbours neighbours;

    private Cell cell;

    private LocalAtoms(Team team, AtomSource source, Cell cell, long[] indices, Table positions) {
        this.team = team;
        this.source = source;
        this.cell = cell;
        this.indices = indices;
        this.positions = positions;
        loops = new AtomLoops(team, indices.length);
        directory = new AtomDirectory(team.ranks(), source, indices);
        fragment = source.describe(cell, indices, positions);
        for (int row = 0; row < indices.length; row++) {
            rows.putIfAbsent(indices[row], row);
        }
        Message ghostIndices = new Message();
        LongToIntFunction rowOf = index -> {
            if (rows.putIfAbsent(index, indices.length + ghostIndices.size()) == IndexMap.ABSENT) {
                ghostIndices.put((double) index);
            }
            return rows.get(index);
        };
        links = new PartnerLinks<>(fragment, fragment.topology().partners(), indices.length, rowOf);
        for (TermTopology term : fragment.topology().others()) {
            termLinks.put(term.name(), new PartnerLinks<>(fragment, term.partners(), indices.length, rowOf));
        }
        long[] absent = ghostIndices.numbers().toArray();
        partners = new RowExchange(team.ranks(), absent, directory.homes(absent), home(), rows);
        partnerRows = home() + absent.length;
        ghosts = partners;
        size = partnerRows;
    }

    /** Makes this rank the home of some atoms. Collective. */
    static LocalAtoms of(Team team, AtomSource source, Cell cell, long[] indices, Table positions) {
        int[] order = SpatialOrder.sorted(cell, positions);
        long[] ordered = Arrays.stream(order).mapToLong(row -> indices[row]).toArray();
        LocalAtoms atoms = new LocalAtoms(team, source, cell, ordered, new Table().gather(positions, 3, order));
        atoms.move(cell);
        return atoms;
    }

    public Team team() {
        return team;
    }

    public AtomSource source() {
        return source;
    }

    public Topology topology() {
        return fragment.topology();
    }

    public AtomLoops loops() {
        return loops;
    }

    /** The electrostatic partners. */
    public PartnerLinks<PairScales> links() {
        return links;
    }

    /** The partners in an optional term of the topology. */
    public PartnerLinks<TermPair> links(TermTopology term) {
        return Objects.requireNonNull(termLinks.get(term.name()));
    }

    /** The global indices of the home atoms. */
    public long[] indices() {
        return indices;
    }

    public int home() {
        return indices.length;
    }

    /** The number of home atoms and ghosts. */
    public int size() {
        return size;
    }

    /** A home row's atom in the topology. */
    public int atom(int row) {
        return fragment.atom(row);
    }

    public Cell cell() {
        return cell;
    }

    public Table positions() {
        return positions;
    }

    /** The number of home atoms and of the ghosts that are their partners, which come first among the ghosts. */
    public int partnerRows() {
        return partnerRows;
    }

    /** The row of a home atom or a partner by its global index, or {@link IndexMap#ABSENT}. */
    public int rowOf(long index) {
        return rows.get(index);
    }

    /**
     * Replaces the ghosts that are mere neighbours, not partners. The new ones come with their positions and with a
     * table's values, which the partners must have already. Collective.
     */
    public void replaceNeighbours(GhostOffer offer, Table values) {
        ghosts = partners.extended(offer, partnerRows, positions, values);
        size = partnerRows + ghosts.copies() - partners.copies();
    }

    /** Stops sending values to the neighbours that are not marked, by their rows. Their rows remain. Collective. */
    public void keepNeighbours(boolean[] needed, Exchange.Neighbours rule) {
        neighbours = rule;
        Arrays.fill(needed, 0, partnerRows, true);
        ghosts = ghosts.keeping(needed);
    }

    /** Takes the ghosts and the separations of the partners along when the home atoms have moved. Collective. */
    void move(Cell newCell) {
        cell = newCell;
        share(positions);
        team.profile().lap(Phase.EXCHANGE);
        links.measure(cell, positions, loops);
        termLinks.values().forEach(each -> each.measure(cell, positions, loops));
        team.profile().lap(Phase.FRAMES);
    }

    /**
     * The way between some atoms and their homes. Refuses them unless they are all the atoms, once each. Collective.
     */
    RowExchange connect(long[] passed) {
        Ranks ranks = team.ranks();
        long[] foreign = Arrays.stream(passed).filter(index -> !isHome(index)).toArray();
        int[] found = directory.homes(foreign);
        int[] homes = new int[passed.length];
        for (int row = 0, next = 0; row < homes.length; row++) {
            homes[row] = next < foreign.length && passed[row] == foreign[next] ? found[next++] : ranks.rank();
        }
        RowExchange route = new RowExchange(ranks, passed, homes, 0, rows);
        int[] copies = route.copies(home());
        String problem = null;
        for (int row = 0; row < copies.length && problem == null; row++) {
            if (copies[row] != 1) {
                problem = copies[row] > 1
                        ? AtomDirectory.twice(indices[row])
                        : "no rank passes the atom with index " + indices[row];
            }
        }
        ranks.refuse(problem);
        return route;
    }

    private boolean isHome(long index) {
        int row = rows.get(index);
        return row != IndexMap.ABSENT && row < home();
    }

    /** Gives a table a row for each home atom, and storage for the ghosts. Keeps its values. */
    public void reserve(Table table, int columns) {
        table.resize(columns, size);
        table.resize(columns, home());
    }

    /** Gives the ghosts the values of their home atoms. Collective. */
    public void share(Table table) {
        reserve(table, table.columns());
        team.ranks().note(new Exchange.Ghosts(neighbours, table.columns(), false));
        ghosts.share(table, table, table.columns());
    }

    /** As {@link #share}, but only to the ghosts that are partners. Collective. */
    public void shareWithPartners(Table table) {
        table.resize(table.columns(), partnerRows);
        table.resize(table.columns(), home());
        team.ranks().note(new Exchange.Ghosts(null, table.columns(), false));
        partners.share(table, table, table.columns());
    }

    /** Readies the first columns of the partners among the ghosts for {@link #collect}. */
    public void clearPartners(Table table, int columns) {
        reserve(table, table.columns());
        for (int c = 0; c < columns; c++) {
            Arrays.fill(table.column(c), home(), partnerRows, 0);
        }
    }

    /** Adds the first columns of the partners among the ghosts to those of their home atoms. Collective. */
    public void collect(Table table, int columns) {
        team.ranks().note(new Exchange.Ghosts(null, columns, true));
        partners.collect(table, table, columns, true);
    }
}
