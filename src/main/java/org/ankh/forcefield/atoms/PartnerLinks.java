package org.ankh.forcefield.atoms;

import java.util.function.LongToIntFunction;
import org.ankh.forcefield.description.RankTopology;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.NearestImage;
import org.ankh.forcefield.topology.Partners;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/**
 * One term's {@link Partners} on this rank: for each home atom the rows of its partners, in the topology's order, and
 * the separations that lead to those partners in the present step.
 *
 * @param <S> the term's scales of a pair
 */
public final class PartnerLinks<S> {
    private final RankTopology fragment;
    private final Partners<S> partners;
    private final int[] starts;
    private final int[] rows;

    /**
     * A link is one entry of an atom's list of partners. Its separation is measured bond by bond, so that it leads to
     * the right periodic image. This is the link that is one bond shorter, or −1 if there is none.
     */
    private final int[] previous;

    private final Table separations;

    private Cell measured = Cell.OPEN;
    private NearestImage images = new NearestImage(Cell.OPEN);

    /** {@code rowOf} gives the row of an atom by its index, and makes a ghost of a partner that has no row yet. */
    PartnerLinks(RankTopology fragment, Partners<S> partners, int home, LongToIntFunction rowOf) {
        this.fragment = fragment;
        this.partners = partners;
        starts = new int[home + 1];
        for (int row = 0; row < home; row++) {
            int atom = fragment.atom(row);
            starts[row + 1] = Math.addExact(
                    starts[row], partners.links().end(atom) - partners.links().start(atom));
        }
        rows = new int[starts[home]];
        previous = new int[rows.length];
        separations = new Table(3, rows.length);
        for (int row = 0; row < home; row++) {
            link(row, rowOf);
        }
    }

    private void link(int row, LongToIntFunction rowOf) {
        for (int link = start(row), entry = entry(row, link); link < end(row); link++, entry++) {
            rows[link] = rowOf.applyAsInt(fragment.partner(row, partners.links(), entry));
            previous[link] = partners.previous(entry) == Partners.DIRECT ? -1 : start(row) + partners.previous(entry);
        }
    }

    public int start(int row) {
        return starts[row];
    }

    public int end(int row) {
        return starts[row + 1];
    }

    /** The row that a link leads to. */
    public int row(int link) {
        return rows[link];
    }

    public S scales(int row, int link) {
        return partners.scales(entry(row, link));
    }

    /** The link from a home atom to an atom that another list names, such as an atom of its local frame. */
    public int find(int row, Adjacency list, int entry) {
        int atom = fragment.atom(row);
        return start(row)
                + partners.links().find(atom, list.atom(entry), list.shift(entry))
                - partners.links().start(atom);
    }

    private int entry(int row, int link) {
        return partners.links().start(fragment.atom(row)) + link - start(row);
    }

    /** By link, from the home atom to its partner. */
    public Table separations() {
        return separations;
    }

    void measure(Cell cell, Table positions, AtomLoops loops) {
        if (!cell.equals(measured)) {
            measured = cell;
            images = new NearestImage(cell);
        }
        if (rows.length > 0) {
            loops.each((worker, from, to) -> measure(positions, from, to));
        }
    }

    private void measure(Table positions, int from, int to) {
        double[] xs = positions.column(0);
        double[] ys = positions.column(1);
        double[] zs = positions.column(2);
        double[] dx = separations.column(0);
        double[] dy = separations.column(1);
        double[] dz = separations.column(2);
        double[] translation = new double[3];
        double nearest = images.surelyNearest();
        for (int row = from; row < to; row++) {
            for (int link = starts[row]; link < starts[row + 1]; link++) {
                int before = previous[link];
                int origin = before < 0 ? row : rows[before];
                double x = xs[rows[link]] - xs[origin];
                double y = ys[rows[link]] - ys[origin];
                double z = zs[rows[link]] - zs[origin];
                if (x * x + y * y + z * z > nearest) {
                    images.translation(x, y, z, translation);
                    x += translation[0];
                    y += translation[1];
                    z += translation[2];
                }
                dx[link] = before < 0 ? x : x + dx[before];
                dy[link] = before < 0 ? y : y + dy[before];
                dz[link] = before < 0 ? z : z + dz[before];
            }
        }
    }
}
