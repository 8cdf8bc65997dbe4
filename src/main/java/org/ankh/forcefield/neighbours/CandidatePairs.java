package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import org.ankh.forcefield.pairs.PairList;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.model.Lattice;

/**
 * The part of a {@link NeighbourList} that belongs to one range of home atoms: the pairs that were within the reach
 * plus the skin when the list was built. The loops write every pair and keep it by moving on, because a branch would
 * often be mispredicted.
 */
final class CandidatePairs {
    /** In Å²: two atoms that are closer than this lie at one place, and have no interaction to correct. */
    private static final double SAME_PLACE = 1e-12;

    /** Room is made for so many pairs at a time, so that the list of pairs need not be as long as the candidates'. */
    private static final int BATCH = 512;

    private final PairRange range;
    private final double[] point = new double[SiteTree.BOX];
    private int firstRow;
    private int size;
    private int[] rows = new int[0];
    private int[] partners = new int[0];

    /** The partner's periodic image, packed as a {@link LatticeShift}. */
    private int[] images = new int[0];

    /** The squared distances to the sites that have been found around one atom. */
    private double[] squares = new double[0];

    CandidatePairs(PairRange range) {
        this.range = range;
    }

    /** Empties the list of the range that starts at a row. */
    void clear(int from) {
        firstRow = from;
        size = 0;
    }

    /** Adds the pairs of the home atom that has a slot of the tree. */
    void addAround(int row, int slot, SiteTree tree, TreeSearch search) {
        System.arraycopy(tree.points(), 3 * slot, point, 0, 3);
        double reach = range.reach(row) + ListSkin.WIDTH;
        int clusters = search.around(point, 0, reach, (part, image) -> 0);
        reserve(clusters * SiteTree.CLUSTER);
        int found = 0;
        for (int i = 0; i < clusters; i++) {
            found = scan(tree, search.finds()[i], reach * reach, found);
        }
        int first = size;
        for (int i = 0; i < found; i++) {
            int partner = partners[first + i];
            int image = images[first + i];
            double nearest = Math.max(0, Math.sqrt(squares[i]) - ListSkin.WIDTH);
            int different = (partner ^ row) | image;
            rows[size] = row;
            partners[size] = partner;
            images[size] = image;
            size += PairList.timesListed(firstRow, row, partner)
                    & range.mayInteract(row, partner, nearest * nearest)
                    & ((different | -different) >>> 31);
        }
    }

    private void reserve(int more) {
        if (size + more > rows.length) {
            rows = Arrays.copyOf(rows, size + more + size / 4);
            partners = Arrays.copyOf(partners, rows.length);
            images = Arrays.copyOf(images, rows.length);
        }
        squares = squares.length < more ? new double[2 * more] : squares;
    }

    /** Appends the sites of one cluster that lie within the reach to those found before, and returns the new count. */
    private int scan(SiteTree tree, long find, double squaredReach, int before) {
        int image = TreeSearch.image(find);
        double x = point[0];
        double y = point[1];
        double z = point[2];
        if (image != LatticeShift.NONE) {
            x -= ListSkin.translation(tree.lattice(), image, 0);
            y -= ListSkin.translation(tree.lattice(), image, 1);
            z -= ListSkin.translation(tree.lattice(), image, 2);
        }
        double[] points = tree.points();
        int[] rowOfSlot = tree.rows();
        int found = before;
        int end = tree.end(TreeSearch.cluster(find));
        for (int slot = tree.start(TreeSearch.cluster(find)); slot < end; slot++) {
            double dx = points[3 * slot] - x;
            double dy = points[3 * slot + 1] - y;
            double dz = points[3 * slot + 2] - z;
            double square = dx * dx + dy * dy + dz * dz;
            partners[size + found] = rowOfSlot[slot];
            images[size + found] = image;
            squares[found] = square;
            found += TreeSearch.isNegative(square - squaredReach);
        }
        return found;
    }

    void markPartners(boolean[] listed) {
        for (int pair = 0; pair < size; pair++) {
            listed[partners[pair]] = true;
        }
    }

    /** Overwrites a list with the pairs that may interact at the present positions. */
    void fill(ListSkin skin, double closest, PairList pairs) {
        pairs.clear();
        for (int from = 0; from < size; from += BATCH) {
            int to = Math.min(size, from + BATCH);
            pairs.reserve(to - from);
            pairs.extend(measure(skin, Math.max(SAME_PLACE, closest), from, to, pairs));
        }
    }

    private int measure(ListSkin skin, double closest, int from, int to, PairList pairs) {
        Lattice lattice = skin.lattice();
        double[] xs = skin.continuous().column(0);
        double[] ys = skin.continuous().column(1);
        double[] zs = skin.continuous().column(2);
        int[] keptRows = pairs.rows();
        int[] keptPartners = pairs.partners();
        double[] keptX = pairs.column(0);
        double[] keptY = pairs.column(1);
        double[] keptZ = pairs.column(2);
        int kept = pairs.size();
        for (int pair = from; pair < to; pair++) {
            int row = rows[pair];
            int partner = partners[pair];
            double x = xs[partner] - xs[row];
            double y = ys[partner] - ys[row];
            double z = zs[partner] - zs[row];
            if (images[pair] != LatticeShift.NONE) {
                x += ListSkin.translation(lattice, images[pair], 0);
                y += ListSkin.translation(lattice, images[pair], 1);
                z += ListSkin.translation(lattice, images[pair], 2);
            }
            keptRows[kept] = row;
            keptPartners[kept] = partner;
            keptX[kept] = x;
            keptY[kept] = y;
            keptZ[kept] = z;
            double square = x * x + y * y + z * z;
            kept += range.mayInteract(row, partner, square) & TreeSearch.isNegative(closest - square);
        }
        return kept;
    }
}
