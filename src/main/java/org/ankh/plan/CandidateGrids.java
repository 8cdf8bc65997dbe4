package org.ankh.plan;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.ankh.domain.Grid;
import org.ankh.domain.Morton;
import org.ankh.domain.Shape;
import org.ankh.model.Lattice;
import org.ankh.solver.Method;

/**
 * Lists the grids that the {@link Planner} considers for a region: nearly cubic leaves, m × 2^depth of them along each
 * axis.
 */
final class CandidateGrids {
    static final int LONGEST_REACH = 3;

    /** The most roots of a tree, unless the cell is thin. Every rank receives and transforms all the roots. */
    private static final int MOST_ROOTS = 343;

    /** A system this small may do without octree levels in any method. */
    private static final int FEW_SITES = 128;

    /** In Å. Smaller leaves than a bond length only cost. */
    private static final double SMALLEST_LEAF = 1;

    /** Larger blocks would need a spectrum of hundreds of megabytes each. */
    private static final int BLOCK = 8;

    private static final int HIGHEST_BLOCK_ORDER = 6;

    private CandidateGrids() {}

    /**
     * The candidates in a fixed order, coarse grids first. With {@code flat}, any method may do without octree levels.
     */
    static Set<Shape> candidates(Survey survey, Method method, UserParameters fixed, boolean flat) {
        Set<Shape> shapes = new LinkedHashSet<>();
        boolean flatOnly = method == Method.FFT;
        boolean flatToo = flatOnly || flat || survey.sites() <= FEW_SITES || fixed.reach.orElse(1) > 1;
        int shallowest = fixed.depth.orElse(
                flatToo
                        ? 0
                        : Math.min(1, fixed.grid.map(CandidateGrids::halvings).orElse(1)));
        int deepest = flatOnly
                ? 0
                : fixed.depth.orElse(fixed.grid.map(CandidateGrids::halvings).orElse(Morton.BITS));
        int block = method == Method.HYBRID ? fixed.block.orElse(BLOCK) : 0;
        for (int depth = shallowest; depth <= deepest; depth++) {
            int longest = depth > 0 ? 1 : fixed.law.longestReach(fixed.reach.orElse(LONGEST_REACH));
            Set<Grid> grids = fixed.grid.isPresent()
                    ? Set.of(fixed.grid.get())
                    : grids(survey, depth, flatOnly, depth == shallowest);
            for (Grid grid : grids) {
                for (int reach = fixed.reach.orElse(1); reach <= longest; reach++) {
                    shapes.add(new Shape(grid, depth, reach, depth > 0 ? block : 0));
                }
            }
        }
        return shapes;
    }

    /** Halves the usual block at high orders, where the time and memory for its spectrum would dwarf the rest. */
    static Shape withBlock(Shape shape, UserParameters fixed, Orders orders) {
        boolean halve = fixed.block.isEmpty() && orders.equispaced() > HIGHEST_BLOCK_ORDER;
        return halve ? new Shape(shape.grid(), shape.depth(), shape.reach(), shape.block() / 2) : shape;
    }

    /** How many times all of a grid's counts can be halved. */
    static int halvings(Grid grid) {
        return Integer.numberOfTrailingZeros(grid.nx() | grid.ny() | grid.nz());
    }

    /** With {@code atLeastOne}, the coarsest grid counts even if its leaves are too small. */
    private static Set<Grid> grids(Survey survey, int depth, boolean anyRoots, boolean atLeastOne) {
        Region region = survey.region();
        Lattice lattice = region.lattice();
        Set<Grid> grids = new LinkedHashSet<>();
        for (int roots = 1; (long) roots << depth <= 1 << Morton.BITS; roots += 1 + roots / 24) {
            double side = lattice.longest() / roots;
            IntUnaryOperator count = axis -> {
                double exact = lattice.length(axis) / side;
                double open = Math.ceil(region.periods() == 0 ? exact - 1e-9 : exact / Region.SLAB_ASPECT);
                return (int) Math.max(1, axis < region.periods() ? Math.rint(exact) : open) << depth;
            };
            Grid grid = new Grid(count.applyAsInt(0), count.applyAsInt(1), count.applyAsInt(2), region.periods());
            Grid top = grid.coarsened(depth);
            boolean thin = grid.periodic() && Math.min(top.nx(), Math.min(top.ny(), top.nz())) <= 2;
            boolean tooMany = top.cells() > (anyRoots || thin ? Integer.MAX_VALUE : MOST_ROOTS);
            if (tooMany || (side / (1 << depth) < SMALLEST_LEAF && !(atLeastOne && grids.isEmpty()))) {
                break;
            }
            grids.add(grid);
        }
        return grids;
    }
}
