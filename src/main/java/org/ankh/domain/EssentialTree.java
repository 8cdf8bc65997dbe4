package org.ankh.domain;

import static org.ankh.domain.Stencil.WINDOW;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Tag;

/**
 * The FMM's local essential tree: a rank's {@link Octree}, the other ranks' cells that its M2L reads, and the
 * interaction lists.
 *
 * <p>The lists are kept by <em>family</em>: the children of one parent. The parent's owner runs M2L for the whole
 * family, and supplies it to other ranks. It has all the children anyway, for M2M and L2L, and so it talks to the
 * owners of 26 parents, where the owner of a single cell would talk to up to 189 ranks.
 *
 * <p>A family's list is a <em>window</em> of the 6 × 6 × 6 cells around it. The <em>full</em> list has every source in
 * the window, and gives potentials. The <em>mutual</em> list has only the sources whose parent is at a forward offset,
 * so that each pair is on one list of one rank, which is enough for the energy.
 */
public final class EssentialTree {
    /**
     * For each parent in a window and each octant of the family, a bit for each of that parent's children that does not
     * touch the octant.
     */
    private static final int[] SEPARATED = new int[WINDOW];

    static {
        for (int i = 0; i < 8 * WINDOW; i++) {
            int source = i / 64 * 8 + i % 8;
            SEPARATED[i / 8] |= Stencil.separated(8 * Stencil.MIDDLE + i / 8 % 8, source) ? 1 << i % 8 : 0;
        }
    }

    private final Octree octree;
    private final List<Block> blocks;
    private final long[] blockFirsts;
    private final ExchangePattern mutual;
    private final ExchangePattern full;
    private final List<int[]> families = new ArrayList<>();
    private final List<int[]> windows = new ArrayList<>();
    private long mutualPairs;
    private long fullPairs;

    /** Collective. The keys are this rank's occupied leaves, ascending. */
    public EssentialTree(Ranks ranks, Shape shape, Partition partition, long[] own) {
        octree = new Octree(ranks, shape.depth(), partition, own);
        blocks = Block.find(shape, partition, ranks.rank(), own);
        blockFirsts = blocks.stream().mapToLong(Block::first).toArray();
        ExchangePattern.Keys forward = new ExchangePattern.Keys();
        ExchangePattern.Keys all = new ExchangePattern.Keys();
        for (int height = 0; height < shape.depth(); height++) {
            families.add(findFamilies(height));
            for (int family = 0; family < families(height) && ranks.size() > 1; family++) {
                long[] parents = neighbourhood(shape, height, family);
                for (int cell = 0; cell < WINDOW; cell++) {
                    long parent = parents[cell / 8];
                    int owner = parent == Grid.OUTSIDE ? ranks.rank() : partition.owner(parent, height + 1);
                    if (owner != ranks.rank()) {
                        all.add(owner, Octree.tagged(parent << 3 | cell % 8, height));
                        if (Stencil.forward(cell)) {
                            forward.add(owner, Octree.tagged(parent << 3 | cell % 8, height));
                        }
                    }
                }
            }
        }
        mutual = ExchangePattern.request(ranks, Tag.ESSENTIAL_TREE, forward, octree.index());
        full = ExchangePattern.request(ranks, Tag.ESSENTIAL_TREE, all, octree.index());
        for (int height = 0; height < shape.depth(); height++) {
            windows.add(fillWindows(shape, height));
        }
    }

    private int[] findFamilies(int height) {
        int first = octree.firstChild(height);
        int end = octree.first(height + 1);
        return IntStream.rangeClosed(first, end)
                .filter(slot -> slot == first || slot == end || octree.key(slot) >> 3 != octree.key(slot - 1) >> 3)
                .toArray();
    }

    /**
     * The keys of the 27 parents of a family's window. The family's own parent, and any parent in the same {@link
     * Block}, is given as {@link Grid#OUTSIDE}, since M2L skips it.
     */
    private long[] neighbourhood(Shape shape, int height, int family) {
        Grid grid = shape.grid().coarsened(height + 1);
        Grid unwrapped = new Grid(grid.nx(), grid.ny(), grid.nz(), false);
        long parent = octree.key(firstSlot(height, family)) >> 3;
        int block = Partition.countBelow(blockFirsts, (parent << (3 * (height + 1))) + 1) - 1;
        boolean inBlock = block >= 0 && blocks.get(block).contains(parent, height + 1);
        long[] parents = new long[27];
        for (int i = 0; i < parents.length; i++) {
            long direct = unwrapped.neighbour(parent, i / 9 - 1, i / 3 % 3 - 1, i % 3 - 1);
            boolean covered = direct == parent || (inBlock && blocks.get(block).contains(direct, height + 1));
            parents[i] = covered ? Grid.OUTSIDE : grid.neighbour(parent, i / 9 - 1, i / 3 % 3 - 1, i % 3 - 1);
        }
        return parents;
    }

    private int[] fillWindows(Shape shape, int height) {
        int[] table = new int[WINDOW * families(height)];
        for (int family = 0; family < families(height); family++) {
            long[] parents = neighbourhood(shape, height, family);
            for (int cell = 0; cell < WINDOW; cell++) {
                long parent = parents[cell / 8];
                table[WINDOW * family + cell] =
                        parent == Grid.OUTSIDE ? KeyIndex.ABSENT : octree.find(parent << 3 | cell % 8, height);
            }
            // No list reads the middle of a window, so it holds the targets.
            for (int slot = firstSlot(height, family); slot < firstSlot(height, family + 1); slot++) {
                table[WINDOW * family + 8 * Stencil.MIDDLE + (int) (octree.key(slot) & 7)] = slot;
            }
            countPairs(table, WINDOW * family);
        }
        return table;
    }

    private void countPairs(int[] table, int window) {
        for (int parent = 0; parent < WINDOW; parent += 8) {
            int occupied = 0;
            for (int octant = 0; octant < 8; octant++) {
                occupied |= table[window + parent + octant] >= 0 ? 1 << octant : 0;
            }
            for (int octant = 0; octant < 8; octant++) {
                int pairs = table[window + 8 * Stencil.MIDDLE + octant] >= 0
                        ? Integer.bitCount(occupied & SEPARATED[parent + octant])
                        : 0;
                fullPairs += pairs;
                mutualPairs += Stencil.forward(parent) ? pairs : 0;
            }
        }
    }

    public Octree octree() {
        return octree;
    }

    public List<Block> blocks() {
        return blocks;
    }

    /** The number of slots, other ranks' cells included. */
    public int slots() {
        return octree.index().size();
    }

    /** The exchange that brings the sources of the mutual or of the full lists. */
    public ExchangePattern links(boolean mutualLists) {
        return mutualLists ? mutual : full;
    }

    public int families(int height) {
        return families.get(height).length - 1;
    }

    /** The slot of a family's first cell. One family beyond the last gives the slot after the last family. */
    public int firstSlot(int height, int family) {
        return families.get(height)[family];
    }

    /** The number of pairs on this rank's mutual or full lists. */
    public long pairs(boolean mutualLists) {
        return mutualLists ? mutualPairs : fullPairs;
    }

    /**
     * Writes the slot of the cell at each of some {@link Stencil} places in a family's window, or −1 for an empty cell.
     * Returns whether any of the cells is occupied.
     */
    public boolean lookUp(int height, int family, int[] places, int[] slots) {
        int[] table = windows.get(height);
        int all = KeyIndex.ABSENT;
        for (int i = 0; i < places.length; i++) {
            slots[i] = table[WINDOW * family + places[i]];
            all &= slots[i];
        }
        return all != KeyIndex.ABSENT;
    }
}
