package org.ankh.io.openmm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.FrameKind;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.io.share.AtomRows;
import org.ankh.io.share.Excerpt;
import org.ankh.io.share.Recipe;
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
                PermanentTerm term = term(multipoles, excerpt, none);
                builder.term(term);
                if (polarization != null) {
                    builder.polarization(model(polarization, term, rows), (row, other) -> false);
                }
            }
            for (int row = 0; row < rows.count(); row++) {
                addPairs(builder, excerpt, row);
            }
            return builder.build(Topology.COULOMB, false);
        });
    }

    private static PermanentTerm term(Moments kind, Excerpt excerpt, Bonds none) {
        AtomRows rows = excerpt.rows();
        FrameKind[] kinds = FrameKind.values();
        FrameKind[] frames = new FrameKind[rows.count()];
        Adjacency.Builder frameAtoms = new Adjacency.Builder(frames.length);
        for (int row = 0; row < frames.length; row++) {
            frames[row] = excerpt.owns(row) ? kinds[(int) rows.get(row, Particles.FRAME)] : FrameKind.NONE;
            for (int axis = 1; axis <= 3 && excerpt.owns(row) && rows.get(row, Particles.FRAME + axis) >= 0; axis++) {
                int other = excerpt.row((int) rows.get(row, Particles.FRAME + axis));
                frameAtoms.add(other, none.shift(row, other));
            }
            frameAtoms.finishAtom();
        }
        return PermanentTerm.local(kind, rows.columns(0, kind.columns()), new int[0], frames, frameAtoms.build());
    }

    private static PolarizationModel model(PolarizationMode mode, PermanentTerm source, AtomRows rows) {
        Map<List<Double>, Integer> known = new HashMap<>();
        List<Polarizability> values = new ArrayList<>();
        int[] species = new int[rows.count()];
        for (int row = 0; row < species.length; row++) {
            double alpha = rows.get(row, Particles.POLARIZABILITY);
            double volume = rows.get(row, Particles.DAMPING_VOLUME);
            double thole = rows.get(row, Particles.THOLE);
            species[row] = known.computeIfAbsent(List.of(alpha, volume, thole), absent -> values.size());
            if (species[row] == values.size()) {
                values.add(new Polarizability(alpha, volume, new Damping(thole, 0), 0));
            }
        }
        return new PolarizationModel(mode, source, species, values);
    }

    /** A row's links to one later row follow each other, and together give the pair its scales. */
    private void addPairs(TopologyBuilder builder, Excerpt excerpt, int row) {
        AtomRows rows = excerpt.rows();
        int link = rows.start(row);
        while (link < rows.end(row)) {
            int other = rows.target(link);
            int relation = MultipoleXml.unrelated();
            int exceptions = 0;
            double product = 0;
            for (; link < rows.end(row) && rows.target(link) == other; link++) {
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
