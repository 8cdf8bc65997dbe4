package org.ankh.forcefield.polarization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ankh.comm.Workers;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.junit.jupiter.api.Test;

/** The search against a loop over all atoms and images. */
class NeighbourSearchTest {
    private static final double REACH = 4;

    @Test
    void aCellSmallerThanTheReach() {
        check(Cell.of(new Lattice(2.1, 0, 0, 3.3, 2.5, 0, -1, 0.7, 3)), 5, 3, new double[] {0, 2}, 9);
    }

    @Test
    void aSkewedCellWithAtomsOutsideIt() {
        check(Cell.of(new Lattice(20, 0, 0, 9, 17, 0, -6, 5, 23)), 150, 30, new double[] {0}, 3);
    }

    @Test
    void clustersAcrossTheFacesOfAHugeCell() {
        check(Cell.of(Lattice.box(5000, 3000, 4000)), 300, 12, new double[] {-6, 700, 1500}, 1);
    }

    @Test
    void distantClustersWithAnOpenBoundary() {
        check(Cell.OPEN, 300, 12, new double[] {0, 1e3, -1e6}, 0);
    }

    private static void check(Cell cell, int count, double width, double[] corners, int images) {
        Random random = new Random(1);
        Table positions = new Table(3, count);
        for (int i = 0; i < 3 * count; i++) {
            positions.column(i % 3)[i / 3] = corners[i / 3 % corners.length] + width * random.nextDouble();
        }
        CellList bins = new CellList();
        try (Workers workers = new Workers(2)) {
            bins.fill(cell, positions, count, REACH, workers);
        }
        NeighbourSearch search = new NeighbourSearch(bins);
        Vec r = new Vec();
        for (int atom = 0; atom < count; atom += 2) {
            double[] sums = new double[count];
            for (int i = search.find(positions, atom, REACH) - 1; i >= 0; i--) {
                double[] separations = search.separations();
                r.set(separations[3 * i], separations[3 * i + 1], separations[3 * i + 2]);
                sums[search.row(i)] += fingerprint(r);
            }
            assertThat(sums).containsExactly(bruteForce(cell.lattice(), positions, atom, images), within(1e-7));
        }
    }

    private static double[] bruteForce(Lattice lattice, Table positions, int atom, int images) {
        double[] sums = new double[positions.rows()];
        int side = 2 * images + 1;
        Vec r = new Vec();
        for (int image = 0; image < side * side * side; image++) {
            int a = image % side - images;
            int b = image / side % side - images;
            int c = image / side / side - images;
            for (int other = 0; other < sums.length; other++) {
                r.set(
                        positions.column(0)[other] - positions.column(0)[atom] + lattice.cartesian(0, a, b, c),
                        positions.column(1)[other] - positions.column(1)[atom] + lattice.cartesian(1, a, b, c),
                        positions.column(2)[other] - positions.column(2)[atom] + lattice.cartesian(2, a, b, c));
                sums[other] += r.dot(r) < REACH * REACH ? fingerprint(r) : 0;
            }
        }
        return sums;
    }

    private static double fingerprint(Vec r) {
        return 30 + r.x + 2 * r.y + 3 * r.z;
    }
}
