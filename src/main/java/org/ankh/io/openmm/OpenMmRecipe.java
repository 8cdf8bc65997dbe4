package org.ankh.io.openmm;

import java.util.function.LongConsumer;
import org.ankh.forcefield.description.AtomParameters;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Excerpt;
import org.ankh.forcefield.description.Recipe;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.jspecify.annotations.Nullable;

/**
 * Makes a topology of {@link Particles}. It has no bonds, since the file lists every scaled pair.
 *
 * @param charges whether there is a term of point charges
 * @param multipoles the kind of the other term, if there is one
 * @param polarization null if no atom is polarizable
 * @param place that of the force which says whether the system is periodic
 */
record OpenMmRecipe(
        boolean charges,
        @Nullable Moments multipoles,
        @Nullable PolarizationMode polarization,
        boolean periodic,
        String place)
        implements Recipe {

    /** OpenMM writes a cell whether the forces use it or not. */
    @Override
    public Cell boundary(Cell cell) {
        if (periodic && !cell.periodic()) {
            throw new InputException(place + ": the force is a lattice sum, but the coordinates have an open boundary");
        }
        return periodic ? cell : Cell.OPEN;
    }

    @Override
    public Topology topology(Excerpt excerpt) {
        return excerpt.facts().agree(() -> {
            AtomRows rows = excerpt.rows();
            Bonds none = Bonds.none(excerpt.cell(), excerpt.positions(), excerpt);
            TopologyBuilder builder = new TopologyBuilder(none, excerpt);
            if (charges) {
                builder.term(PermanentTerm.charges(rows.columns(Particles.POINT_CHARGE, 1)));
            }
            if (multipoles != null) {
                PermanentTerm term = AtomParameters.multipoles(multipoles, excerpt, none);
                builder.term(term);
                if (polarization != null) {
                    builder.polarization(AtomParameters.polarization(polarization, term, rows), (row, other) -> false);
                }
            }
            for (int row = 0; row < rows.count(); row++) {
                addPairs(builder, excerpt, row);
            }
            return builder.build(Topology.COULOMB, false, excerpt::owns);
        });
    }

    @Override
    public void named(AtomRows rows, int row, long atom, LongConsumer others) {
        AtomParameters.frameAtoms(rows, row, others);
    }

    /** A row's links to one later row together give the pair its scales. */
    private void addPairs(TopologyBuilder builder, Excerpt excerpt, int row) {
        AtomRows rows = excerpt.rows();
        int[] links = rows.linksByTarget(row);
        int at = 0;
        while (at < links.length) {
            int other = rows.target(links[at]);
            int relation = MultipoleXml.unrelated();
            int exceptions = 0;
            double product = 0;
            for (; at < links.length && rows.target(links[at]) == other; at++) {
                int link = links[at];
                int own = (int) rows.weight(link, Particles.RELATION);
                relation = own >= 0 ? own : relation;
                exceptions += own == Particles.EXCEPTION && charges ? 1 : 0;
                product += charges ? rows.weight(link, Particles.PRODUCT) : 0;
            }
            if (exceptions > 1) {
                throw excerpt.error(row, "has more than one exception with " + excerpt.name(other));
            }
            if (other > row && (exceptions > 0 || relation != MultipoleXml.unrelated())) {
                builder.pair(row, other, MultipoleXml.scales(relation, 1 - exceptions, product));
            }
        }
    }
}
