package org.ankh.forcefield.polarization;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;
import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Morton;
import org.ankh.forcefield.atoms.ArrivedAtoms;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/**
 * Finds the other ranks' atoms that lie within the damping's reach of this rank's, and makes them ghosts. Homes follow
 * no fixed boundaries, so the ranks meet by cells of space: each cell has a broker, which tells the ranks that have
 * atoms in it who else needs them.
 */
final class DampingHalo {
    /** In Å. Between consecutive steps, the ghosts last until an atom has moved by half of this. */
    private static final double SKIN = 1;

    /** Blocks of this many bits of a Morton key share a broker, which keeps a rank's brokers few. */
    private static final int BLOCK_BITS = 9;

    private final LocalAtoms atoms;
    private final Ranks ranks;
    private final Thole thole;
    private final Table reference = new Table();
    private Lattice referenceLattice = Cell.OPEN.lattice();
    private double skin;
    private boolean renewed;

    DampingHalo(LocalAtoms atoms, Thole thole) {
        this.atoms = atoms;
        this.thole = thole;
        ranks = atoms.team().ranks();
    }

    /** Renews the ghosts if need be. A step that is evaluated again costs what it did the first time. Collective. */
    void update(Step step) {
        if (ranks.size() == 1 || thole.longestReach() == 0) {
            return;
        }
        renewed = step == Step.INDEPENDENT
                || step == Step.FIRST
                || skin == 0
                || ranks.any(outdated())
                || (step == Step.SAME && renewed);
        if (renewed) {
            skin = step == Step.INDEPENDENT ? 0 : SKIN;
            atoms.loops().assign(reference, 1, atoms.positions(), 3);
            referenceLattice = atoms.cell().lattice();
            renew(thole.longestReach() + skin);
            atoms.share(thole.parameters());
        }
    }

    /** Displacements are measured in the cell of the reference, where a strain uses up part of the skin. */
    private boolean outdated() {
        Lattice lattice = atoms.cell().lattice();
        double stretch = 0;
        for (int i = 0; i < 9; i++) {
            double element = referenceLattice.cartesian(
                    i / 3, lattice.dual(0, i % 3), lattice.dual(1, i % 3), lattice.dual(2, i % 3));
            stretch = Math.hypot(stretch, element - (i / 3 == i % 3 ? 1 : 0));
        }
        double allowed = (skin - stretch * thole.longestReach()) / 2;

        double[] moved = new double[3];
        Vec now = new Vec();
        Vec then = new Vec();
        for (int row = 0; row < atoms.home(); row++) {
            now.read(atoms.positions(), 0, row);
            then.read(reference, 0, row);
            for (int index = 0; index < 3; index++) {
                moved[index] = lattice.fraction(index, now.x, now.y, now.z)
                        - referenceLattice.fraction(index, then.x, then.y, then.z);
                moved[index] -= atoms.cell().periodic(index) ? Math.rint(moved[index]) : 0;
            }
            if (referenceLattice.distance(moved[0], moved[1], moved[2]) > allowed) {
                return true;
            }
        }
        return false;
    }

    private void renew(double reach) {
        Lattice lattice = atoms.cell().lattice().reduced();
        int[] counts = new int[3];
        double[] scales = new double[3];
        for (int index = 0; index < 3; index++) {
            // An open system wraps around a grid so large that this only adds a few candidates.
            counts[index] = (int) Math.max(
                    1,
                    Math.min(
                            1 << Morton.BITS,
                            atoms.cell().periodic(index) ? lattice.height(index) / reach : Integer.MAX_VALUE));
            scales[index] = atoms.cell().periodic(index) ? counts[index] : 1 / reach;
        }
        Grid grid = new Grid(counts[0], counts[1], counts[2], true);
        KeyIndex cells = new KeyIndex();
        int[] nextInCell = new int[atoms.home()];
        int[] firstInCell = new int[atoms.home()];
        Arrays.fill(firstInCell, -1);
        Vec point = new Vec();
        int[] place = new int[3];
        for (int row = 0; row < atoms.home(); row++) {
            point.read(atoms.positions(), 0, row);
            for (int index = 0; index < 3; index++) {
                double layer = Math.floor(scales[index] * lattice.fraction(index, point.x, point.y, point.z));
                place[index] = Math.floorMod((long) layer, counts[index]);
            }
            int cell = cells.add(grid.key(place[0], place[1], place[2]));
            nextInCell[row] = firstInCell[cell];
            firstInCell[cell] = row;
        }
        SparseExchange offers = new SparseExchange(ranks);
        for (Message orders : broker(announce(grid, cells)).values()) {
            while (orders.hasNext()) {
                int cell = cells.find(orders.nextLong());
                Message message = offers.to(orders.nextInt());
                for (int row = firstInCell[cell]; row >= 0; row = nextInCell[row]) {
                    ArrivedAtoms.put(message, atoms.indices()[row], atoms.positions(), row);
                }
            }
        }
        keepNear(ArrivedAtoms.of(offers.deliver()), reach);
    }

    /** Tells the brokers of the occupied cells and of their neighbours, and returns what this rank is told as one. */
    private SortedMap<Integer, Message> announce(Grid grid, KeyIndex cells) {
        int occupied = cells.size();
        for (int cell = 0; cell < occupied; cell++) {
            for (int offset = 0; offset < 27; offset++) {
                cells.add(grid.neighbour(cells.key(cell), offset / 9 - 1, offset / 3 % 3 - 1, offset % 3 - 1));
            }
        }
        SparseExchange exchange = new SparseExchange(ranks);
        for (int cell = 0; cell < cells.size(); cell++) {
            long hash = ((cells.key(cell) >> BLOCK_BITS) * 0x9E3779B97F4A7C15L) >>> 33;
            Message message = exchange.to((int) (hash % ranks.size()));
            message.putLong(cells.key(cell));
            message.put(cell < occupied ? 1 : 0);
        }
        return exchange.deliver();
    }

    /** Returns, from each broker, the cells whose atoms this rank is to send, each with the rank that needs them. */
    private SortedMap<Integer, Message> broker(SortedMap<Integer, Message> announced) {
        Map<Long, List<Integer>> holders = new HashMap<>();
        for (Map.Entry<Integer, Message> from : announced.entrySet()) {
            for (Message message = from.getValue(); message.hasNext(); ) {
                long key = message.nextLong();
                if (message.next() > 0) {
                    holders.computeIfAbsent(key, absent -> new ArrayList<>()).add(from.getKey());
                }
            }
        }
        SparseExchange exchange = new SparseExchange(ranks);
        for (Map.Entry<Integer, Message> from : announced.entrySet()) {
            for (Message message = from.getValue().rewind(); message.hasNext(); message.next()) {
                long key = message.nextLong();
                for (int holder : holders.getOrDefault(key, List.of())) {
                    if (holder != from.getKey()) {
                        exchange.to(holder).putLong(key);
                        exchange.to(holder).put(from.getKey());
                    }
                }
            }
        }
        return exchange.deliver();
    }

    private void keepNear(ArrivedAtoms offered, double reach) {
        CellList cells = new CellList();
        cells.fill(
                atoms.cell(),
                atoms.positions(),
                atoms.home(),
                reach,
                atoms.team().workers());
        NeighbourSearch search = new NeighbourSearch(cells);
        long[] near = new long[offered.indices().length];
        int[] homes = new int[near.length];
        int count = 0;
        for (int i = 0; i < near.length; i++) {
            if (!atoms.holds(offered.indices()[i]) && search.find(offered.positions(), i, reach) > 0) {
                near[count] = offered.indices()[i];
                homes[count++] = offered.senders()[i];
            }
        }
        atoms.setNearGhosts(Arrays.copyOf(near, count), Arrays.copyOf(homes, count));
    }
}
