package org.ankh.forcefield.neighbours;

import org.ankh.model.Cell;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.ankh.parallel.Team;

/** Finds the atoms and periodic images around one atom after another, on one rank. The scaling projection uses it. */
public final class NeighbourQuery {
    private final ListSkin skin;
    private final SiteTree tree = new SiteTree();
    private final TreeSearch search = new TreeSearch(tree);

    /** Receives an atom by its row, with the separation that leads from the central atom to the image that is meant. */
    @FunctionalInterface
    public interface Visitor {
        void accept(int row, Vec separation);
    }

    /** The team must have a single rank. No query may go beyond the reach, in Å. */
    public NeighbourQuery(Team team, Cell cell, Table positions, double reach) {
        skin = new ListSkin(team, reach);
        skin.restart(cell, positions, positions.rows());
        tree.build(skin, team.workers(), positions.rows());
    }

    /** Visits all atoms within a radius of an atom, which is among them, and some that are a little farther away. */
    public void around(int row, double radius, Visitor visitor) {
        double[] point = new double[SiteTree.BOX];
        for (int axis = 0; axis < 3; axis++) {
            point[axis] = skin.continuous().column(axis)[row];
        }
        Vec separation = new Vec();
        int clusters = search.around(point, 0, radius, (part, image) -> 0);
        for (int i = 0; i < clusters; i++) {
            int cluster = TreeSearch.cluster(search.finds()[i]);
            int image = TreeSearch.image(search.finds()[i]);
            for (int slot = tree.start(cluster); slot < tree.end(cluster); slot++) {
                separation.set(
                        tree.points()[3 * slot] + ListSkin.translation(tree.lattice(), image, 0) - point[0],
                        tree.points()[3 * slot + 1] + ListSkin.translation(tree.lattice(), image, 1) - point[1],
                        tree.points()[3 * slot + 2] + ListSkin.translation(tree.lattice(), image, 2) - point[2]);
                visitor.accept(tree.rows()[slot], separation);
            }
        }
    }
}
