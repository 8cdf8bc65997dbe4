package org.ankh.projection;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.ankh.domain.Partition;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.neighbours.ClusterList;
import org.ankh.forcefield.neighbours.NeighbourQuery;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.model.Lattice;
import org.ankh.model.Vec;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * Counts the ghosts of a tiled system, which are a rank's copies of other ranks' atoms. An atom is a ghost on the home
 * rank of each of its <em>readers</em>: the atoms that have it as a bonded partner or in a neighbour list. All copies
 * of an atom have the same readers, shifted by whole cells, so the readers are searched in the unit cell alone.
 */
final class GhostCount {
    private final TiledAtoms tiled;
    private final Configuration unit;
    private final int ranks;

    /** For each atom of the unit cell, the {@link LatticeShift} of the cell that holds it: it may lie outside. */
    private final int[] cells;

    /** By atom of the unit cell and by cell of the tiled system, the home rank of the atom's copy in that cell. */
    private final int[][] homes;

    /** For each atom, its bonded readers: each one's number, and the shift from the atom's copy to the reader's. */
    private final int[][] bonded;

    /** The atoms have their home ranks from the first frame, and their positions from the last. */
    GhostCount(TiledAtoms first, TiledAtoms last, Partition partition, int ranks) {
        this.ranks = ranks;
        tiled = last;
        unit = last.unit();
        int atoms = unit.topology().atoms();
        cells = new int[atoms];
        Arrays.setAll(cells, atom -> cellOf(atom, new Vec()));
        homes = new int[atoms][Math.toIntExact(tiled.copies().count())];
        for (int atom = 0; atom < atoms; atom++) {
            for (int copy = 0; copy < homes[atom].length; copy++) {
                homes[atom][tiled.shifted(copy, cells[atom])] = partition.owner(first.leaf(copy, atom));
            }
        }
        IntStream.Builder[] readers = new IntStream.Builder[atoms];
        Arrays.setAll(readers, atom -> IntStream.builder());
        addBonded(unit.topology().partners().links(), readers);
        unit.topology().others().forEach(term -> addBonded(term.partners().links(), readers));
        bonded = Arrays.stream(readers).map(list -> list.build().toArray()).toArray(int[][]::new);
    }

    private void addBonded(Adjacency links, IntStream.Builder[] readers) {
        for (int atom = 0; atom < readers.length; atom++) {
            for (int link = links.start(atom); link < links.end(atom); link++) {
                readers[links.atom(link)].add(atom).add(-links.shift(link));
            }
        }
    }

    /** The shift of the cell that holds the point at some offset from an atom. */
    private int cellOf(int atom, Vec offset) {
        Lattice lattice = unit.cell().lattice();
        int[] layers = new int[3];
        for (int index = 0; index < unit.cell().periods(); index++) {
            double fraction = lattice.fraction(index, unit.positions(), atom);
            layers[index] = (int) Math.floor(fraction + lattice.fraction(index, offset.x, offset.y, offset.z));
        }
        return LatticeShift.of(layers[0], layers[1], layers[2]);
    }

    /**
     * The ghosts of a neighbour list, or with null those that are bonded partners.
     *
     * @param list gives the reach by atom of the unit cell
     */
    AtomFlows ghosts(Exchange.@Nullable Neighbours list) {
        AtomFlows flows = new AtomFlows(ranks);
        boolean halfShell = list != null && list.halfShell();
        double longest = list == null
                ? 0
                : IntStream.range(0, cells.length)
                        .mapToDouble(list.reach())
                        .max()
                        .orElse(0);
        try (Team team = Team.serial()) {
            NeighbourQuery query = new NeighbourQuery(team, unit.cell(), unit.positions(), longest);
            for (int atom = 0; atom < cells.length && ranks > 1; atom++) {
                Readers readers = new Readers();
                for (int at = 0; at < bonded[atom].length && !halfShell; at += 2) {
                    readers.add(bonded[atom][at], bonded[atom][at + 1] + cells[bonded[atom][at]] - cells[atom]);
                }
                if (list != null && list.reach().applyAsDouble(atom) > 0) {
                    addListed(atom, list, longest, query, readers);
                }
                count(atom, readers, halfShell, flows);
            }
        }
        return flows;
    }

    private void addListed(int atom, Exchange.Neighbours list, double longest, NeighbourQuery query, Readers readers) {
        double own = list.reach().applyAsDouble(atom);
        query.around(atom, own + list.skin(), (other, separation) -> {
            double reach = list.reach().applyAsDouble(other);
            double limit = (reach == longest ? own : own * reach / longest) + list.skin();
            if (reach > 0 && separation.dot(separation) <= limit * limit) {
                readers.add(other, cellOf(atom, separation) - cells[atom]);
            }
        });
    }

    /** Adds each copy of an atom to the flows, once for each other rank that has a reader of it. */
    private void count(int atom, Readers readers, boolean halfShell, AtomFlows flows) {
        int[] shifts =
                readers.byShift.keySet().stream().mapToInt(shift -> shift).toArray();
        int[][] groups = readers.byShift.values().stream()
                .map(group -> group.build().toArray())
                .toArray(int[][]::new);
        int[] lastCopy = new int[ranks];
        Arrays.fill(lastCopy, -1);
        for (int copy = 0; copy < homes[atom].length; copy++) {
            int home = homes[atom][copy];
            lastCopy[home] = copy;
            for (int group = 0; group < shifts.length; group++) {
                int target = tiled.shifted(copy, shifts[group]);
                int image = -tiled.image(copy, shifts[group]);
                for (int reader : groups[group]) {
                    int rank = homes[reader][target];
                    if (lastCopy[rank] != copy && (!halfShell || ClusterList.computesPair(image, home - rank))) {
                        lastCopy[rank] = copy;
                        flows.add(home, rank);
                    }
                }
            }
        }
    }

    /** The readers of one atom, grouped by the shift from the atom's cell to theirs. */
    private static final class Readers {
        final Map<Integer, IntStream.Builder> byShift = new HashMap<>();

        void add(int reader, int shift) {
            byShift.computeIfAbsent(shift, absent -> IntStream.builder()).add(reader);
        }
    }
}
