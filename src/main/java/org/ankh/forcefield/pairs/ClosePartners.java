package org.ankh.forcefield.pairs;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.model.ComputationException;
import org.ankh.model.Table;
import org.ankh.parallel.Reduction;

/**
 * The partners that lie so close together in the present step that the engine leaves their pair out, such as a Drude
 * particle on its atom. The lists of scaled pairs then give such a pair its whole scale, instead of its scale less one.
 * Counting them tells whether the engine has left out any other pair.
 */
public final class ClosePartners {
    /** In Å: partners that are closer than this must be at exactly the same place, and must not interact. */
    public static final double CLOSEST = 1e-4;

    private final LocalAtoms atoms;
    private final PermanentMoments term;
    private final boolean counted;
    private final boolean mutual;

    /** By row, ghosts included, whether an atom has moments and whether it is polarizable, as 1 or 0. */
    private final Table roles;

    /** By stretch of rows, whether it has a close partner in this step, and whether it had one in the last. */
    private boolean[] present;

    private boolean[] previous;
    private final double[] count = new double[1];
    private final double[] refused = new double[1];
    private double squaredRadius;

    /**
     * Collective.
     *
     * @param polarizable tells of an atom of the topology whether the term's moments polarize it
     * @param counted whether the term's permanent energy is part of the result
     * @param mutual whether induced dipoles induce each other
     */
    public ClosePartners(
            LocalAtoms atoms, PermanentMoments term, IntPredicate polarizable, boolean counted, boolean mutual) {
        this.atoms = atoms;
        this.term = term;
        this.counted = counted;
        this.mutual = mutual;
        present = new boolean[atoms.loops().stretches()];
        previous = new boolean[present.length];
        roles = new Table(2, atoms.home());
        for (int row = 0; row < atoms.home(); row++) {
            roles.column(0)[row] = term.hasMoment(atoms.atom(row)) ? 1 : 0;
            roles.column(1)[row] = polarizable.test(atoms.atom(row)) ? 1 : 0;
        }
        atoms.share(roles);
    }

    /** Looks for the partners within a radius in Å. */
    public void find(double radius) {
        squaredRadius = radius * radius;
        boolean[] spare = previous;
        previous = present;
        present = spare;
        Arrays.fill(present, false);
        count[0] = 0;
        refused[0] = -1;
        PartnerLinks<PairScales> links = atoms.links();
        double[] x = links.separations().column(0);
        double[] y = links.separations().column(1);
        double[] z = links.separations().column(2);
        double reach = Math.max(radius, CLOSEST);
        for (int link = 0, row = 0, end = links.start(atoms.home()); link < end; link++) {
            if (x[link] * x[link] + y[link] * y[link] + z[link] * z[link] <= reach * reach) {
                while (links.end(row) <= link) {
                    row++;
                }
                note(row, link);
            }
        }
    }

    /** Each pair counts half from each of its sides. The engine does not see an atom that has no role at all. */
    private void note(int row, int link) {
        present[row / AtomLoops.GRAIN] = true;
        if (acts(row) && acts(atoms.links().row(link))) {
            count[0] += contains(link) ? 0.5 : 0;
            refused[0] = Math.max(refused[0], isTooClose(row, link) ? (double) atoms.indices()[row] : -1);
        }
    }

    private boolean acts(int row) {
        return roles.column(0)[row] + roles.column(1)[row] > 0;
    }

    private double squaredLength(int link) {
        Table separations = atoms.links().separations();
        double x = separations.column(0)[link];
        double y = separations.column(1)[link];
        double z = separations.column(2)[link];
        return x * x + y * y + z * z;
    }

    /** The margin lets a pair pass whose distance of {@link #CLOSEST} was rounded down. */
    private boolean isTooClose(int row, int link) {
        double squared = squaredLength(link);
        return squared < 0.999 * CLOSEST * CLOSEST && (squared > 0 || interacts(row, link));
    }

    private boolean interacts(int first, int link) {
        int second = atoms.links().row(link);
        PairScales scales = atoms.links().scales(first, link);
        double[] moments = roles.column(0);
        double[] polarizable = roles.column(1);
        boolean permanent = counted
                && (term.scale(scales) * moments[first] * moments[second] != 0 || term.chargeProduct(scales) != 0);
        boolean inducing = moments[first] * polarizable[second] + moments[second] * polarizable[first] > 0
                && (scales.d() != 0 || scales.p() != 0);
        return permanent || inducing || (mutual && scales.mutual() * polarizable[first] * polarizable[second] != 0);
    }

    /**
     * In Å²: no list may hold a pair up to this squared distance, unless it asks whether the pair {@link #contains}.
     */
    public double squaredRadius() {
        return squaredRadius;
    }

    /** Whether the engine leaves the pair of a link out. */
    public boolean contains(int link) {
        return squaredLength(link) <= squaredRadius;
    }

    /** What the engine adds of a link's bare interaction: 1, or 0 for a close partner. */
    public double summed(int link) {
        return contains(link) ? 0 : 1;
    }

    /** Whether the scaled pairs of the stretch that starts at a row must be listed anew in this step. */
    public boolean affects(int firstRow) {
        return present[firstRow / AtomLoops.GRAIN] || previous[firstRow / AtomLoops.GRAIN];
    }

    public boolean hasClosePartner(int row) {
        return IntStream.range(atoms.links().start(row), atoms.links().end(row)).anyMatch(this::contains);
    }

    /** Enters what this rank has found. */
    public void enter(Reduction reduction) {
        reduction.sum(count);
        reduction.max(refused);
    }

    /** The close pairs of all ranks that the engine sees, once the reduction is complete. */
    public double count() {
        return count[0];
    }

    /** Throws on all ranks if any partners are too close, once the reduction is complete. Collective. */
    public void refuseTooClose() {
        if (refused[0] < 0) {
            return;
        }
        Table indices = new Table(1, atoms.home());
        Arrays.setAll(indices.column(0), row -> row < atoms.home() ? (double) atoms.indices()[row] : 0);
        atoms.share(indices);
        double[] partner = {-1, -1};
        for (int row = 0; row < atoms.home(); row++) {
            int end = atoms.indices()[row] == (long) refused[0] ? atoms.links().end(row) : 0;
            for (int link = atoms.links().start(row); link < end; link++) {
                if (acts(atoms.links().row(link)) && isTooClose(row, link)) {
                    partner[0] = indices.column(0)[atoms.links().row(link)];
                    partner[1] = interacts(row, link) ? 1 : 0;
                }
            }
        }
        atoms.team().ranks().max(partner);
        String other = atoms.source().name((long) partner[0]);
        String cause = partner[1] > 0
                ? "coincides with " + other + ", and the two interact"
                : "almost coincides with " + other
                        + "; the pair is excluded, so put both at exactly the same place, or at least 1e-4 Å apart";
        throw new ComputationException(
                String.valueOf(atoms.source().error((long) refused[0], cause).getMessage()));
    }
}
