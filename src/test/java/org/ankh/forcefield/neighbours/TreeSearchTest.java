package org.ankh.forcefield.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;
import org.junit.jupiter.api.Test;

/** The search against a loop over all atoms and images, and the rule for when a list is out of date. */
class TreeSearchTest {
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
        check(Cell.OPEN, 1200, 12, new double[] {0, 1e3, -1e6}, 0);
    }

    @Test
    void manyAtomsAtOnePlace() {
        check(Cell.OPEN, 600, 0, new double[] {0, 1, 7}, 0);
    }

    @Test
    void aListOutlastsSmallMovesAndWrappingButNotJumpsOrStrain() {
        Cell cell = Cell.of(Lattice.box(20, 20, 20));
        assertThat(holds(cell, cell, 0.49)).isTrue();
        assertThat(holds(cell, cell, 0.49 - 40)).isTrue();
        assertThat(holds(cell, cell, 0.51)).isFalse();
        assertThat(holds(cell, Cell.of(Lattice.box(19, 20, 21)), 0.3)).isTrue();
        assertThat(holds(cell, Cell.of(Lattice.box(19, 20, 21)), 0.45)).isFalse();
        assertThat(holds(cell, Cell.of(new Lattice(20, 0, 0, 9, 20, 0, 0, 0, 20)), 0))
                .isFalse();
        assertThat(holds(cell, cell.asSlab(), 0)).isFalse();
    }

    @Test
    void aReachOfTooManyImagesIsRefused() {
        Cell cell = Cell.of(Lattice.box(3, 3, 3));
        assertThatThrownBy(() -> new ListSkin(Team.serial(), 1000).restart(cell, new Table(3, 1), 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("too many periodic images");
    }

    /** For one atom that starts at the origin and moves along x. */
    private static boolean holds(Cell before, Cell after, double move) {
        ListSkin skin = new ListSkin(Team.serial(), REACH);
        Table positions = new Table(3, 1);
        skin.restart(before, positions, 1);
        positions.column(0)[0] = move;
        return skin.holds(after, positions, 1, 1);
    }

    private static void check(Cell cell, int count, double width, double[] corners, int images) {
        Random random = new Random(1);
        Table positions = new Table(3, count);
        for (int i = 0; i < 3 * count; i++) {
            positions.column(i % 3)[i / 3] = corners[i / 3 % corners.length] + width * random.nextDouble();
        }
        SiteTree tree = new SiteTree();
        try (Team team = Team.of(LocalCommunicator.single(), 2)) {
            ListSkin skin = new ListSkin(team, REACH);
            skin.restart(cell, positions, count);
            tree.build(skin, team.workers(), count - count / 9, count - count / 9, count);
        }
        for (int slot = 0; slot < count; slot += 1 + count / 50) {
            assertThat(around(tree, slot, count))
                    .containsExactly(bruteForce(cell.lattice(), positions, tree.rows()[slot], images), within(1e-7));
        }
    }

    private static double[] around(SiteTree tree, int centre, int count) {
        double[] points = tree.points();
        double[] box = {points[3 * centre], points[3 * centre + 1], points[3 * centre + 2], 0, 0, 0};
        TreeSearch search = new TreeSearch(tree);
        double[] sums = new double[count];
        Vec r = new Vec();
        for (int i = search.around(box, 0, REACH, (part, image) -> 0) - 1; i >= 0; i--) {
            int cluster = TreeSearch.cluster(search.finds()[i]);
            int image = TreeSearch.image(search.finds()[i]);
            for (int slot = tree.start(cluster); slot < tree.end(cluster); slot++) {
                r.set(
                        points[3 * slot] - box[0] + ListSkin.translation(tree.lattice(), image, 0),
                        points[3 * slot + 1] - box[1] + ListSkin.translation(tree.lattice(), image, 1),
                        points[3 * slot + 2] - box[2] + ListSkin.translation(tree.lattice(), image, 2));
                sums[tree.rows()[slot]] += fingerprint(r);
            }
        }
        return sums;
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
                sums[other] += fingerprint(r);
            }
        }
        return sums;
    }

    private static double fingerprint(Vec r) {
        return r.dot(r) < REACH * REACH ? 30 + r.x + 2 * r.y + 3 * r.z : 0;
    }
}
