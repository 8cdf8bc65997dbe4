package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.comm.Team;
import org.ankh.domain.KeyIndex;
import org.ankh.model.Table;

/**
 * The rows of one rank: its home atoms, then ghosts as they are asked for. A row is an atom of the unit cell in some
 * tile. Tables count only the home atoms as their rows, and keep the ghosts in the storage beyond.
 */
final class LocalAtoms {
    /** The row of an atom that this rank does not have. */
    static final int ABSENT = -1;

    private static final int MOST_PAGE_BITS = 5;

    private final Team team;
    private final Tiling tiling;
    private final long[] numbers;
    private final Loops loops;
    private final Table positions = new Table();
    private final Table offsets = new Table();
    private final KeyIndex tiles = new KeyIndex();

    /** Rows are looked up by pages of consecutive atoms of a tile, which keeps the hash table in the cache. */
    private final KeyIndex pages = new KeyIndex();

    private final int pageBits;
    private int[] slots = new int[0];
    private int[] atoms;
    private int[] tileIndices;
    private int size;

    LocalAtoms(Team team, Tiling tiling, long[] numbers) {
        this.team = team;
        this.tiling = tiling;
        this.numbers = numbers;
        loops = new Loops(team, numbers.length);
        pageBits = Math.min(MOST_PAGE_BITS, Integer.numberOfTrailingZeros(Integer.highestOneBit(tiling.unitAtoms())));
        atoms = new int[numbers.length];
        tileIndices = new int[numbers.length];
        for (long number : numbers) {
            add(tiling.tileOf(number), tiling.atom(number));
        }
    }

    Team team() {
        return team;
    }

    Tiling tiling() {
        return tiling;
    }

    Loops loops() {
        return loops;
    }

    /** The global numbers of the home atoms. */
    long[] numbers() {
        return numbers;
    }

    int home() {
        return numbers.length;
    }

    /** The number of home atoms and ghosts. */
    int size() {
        return size;
    }

    /** A row's atom in the unit cell. */
    int atom(int row) {
        return atoms[row];
    }

    long tile(int row) {
        return tiles.key(tileIndices[row]);
    }

    Table positions() {
        return positions;
    }

    /** The row of an atom of a tile, or {@link #ABSENT}. */
    int find(long tile, int atom) {
        int tileIndex = tiles.find(tile);
        return tileIndex == KeyIndex.ABSENT ? ABSENT : findIn(tileIndex, atom);
    }

    /** The row of an atom in the same tile as another row, or {@link #ABSENT}. */
    int findBeside(int row, int atom) {
        return findIn(tileIndices[row], atom);
    }

    private int findIn(int tileIndex, int atom) {
        int page = pages.find(pageKey(tileIndex, atom));
        return page == KeyIndex.ABSENT ? ABSENT : slots[slot(page, atom)] - 1;
    }

    /** The row of an atom of a tile, which becomes a ghost if it is new. */
    int add(long tile, int atom) {
        int tileIndex = tiles.add(tile);
        int slot = slot(pages.add(pageKey(tileIndex, atom)), atom);
        if (slot >= slots.length) {
            slots = Arrays.copyOf(slots, (pages.size() + pages.size() / 4) << pageBits);
        }
        if (slots[slot] == 0) {
            if (size == atoms.length) {
                atoms = Arrays.copyOf(atoms, size + size / 8 + 1);
                tileIndices = Arrays.copyOf(tileIndices, atoms.length);
            }
            atoms[size] = atom;
            tileIndices[size] = tileIndex;
            slots[slot] = ++size;
        }
        return slots[slot] - 1;
    }

    private long pageKey(int tileIndex, int atom) {
        return (long) tileIndex << Integer.SIZE | atom >> pageBits;
    }

    private int slot(int page, int atom) {
        return (page << pageBits) | (atom & ((1 << pageBits) - 1));
    }

    /** Gives a table a row for each home atom, and storage for the ghosts. Keeps its values. */
    void reserve(Table table, int columns) {
        table.resize(columns, size);
        table.resize(columns, home());
    }

    /** Takes the positions of all rows from a frame. */
    void move(Configuration unit) {
        reserve(positions, 3);
        offsets.resize(3, tiles.size());
        team.workers().forRanges(tiles.size(), Loops.GRAIN, (worker, from, to) -> {
            for (int axis = 0; axis < 3; axis++) {
                for (int tile = from; tile < to; tile++) {
                    offsets.column(axis)[tile] = Tiling.offset(unit.cell().lattice(), tiles.key(tile), axis);
                }
            }
        });
        team.workers().forRanges(size, 4 * Loops.GRAIN, (worker, from, to) -> {
            for (int axis = 0; axis < 3; axis++) {
                double[] source = unit.positions().column(axis);
                double[] offset = offsets.column(axis);
                double[] target = positions.column(axis);
                for (int row = from; row < to; row++) {
                    target[row] = source[atoms[row]] + offset[tileIndices[row]];
                }
            }
        });
    }
}
