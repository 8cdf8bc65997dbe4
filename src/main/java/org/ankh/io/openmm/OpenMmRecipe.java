package org.ankh.io.openmm;

import java.util.function.LongConsumer;
import org.ankh.forcefield.description.AtomParameters;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.io.frame.FileRecipe;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.VanDerWaalsDraft.Column;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * Turns the parameters in a {@link ParticleTable} into a topology. It needs no bonds, since a System lists every scaled
 * pair.
 *
 * @param rows the parameters of the atoms that this rank keeps
 * @param charges whether there is a term of point charges
 * @param multipoles null without an AmoebaMultipoleForce
 * @param vanDerWaals null unless the user asks for that term
 * @param box the System's own cell
 * @param place the file and line of the force that says whether the system is periodic
 */
record OpenMmRecipe(
        AtomRows rows,
        boolean charges,
        MultipoleXml.@Nullable Summary multipoles,
        @Nullable VanDerWaalsForces vanDerWaals,
        boolean periodic,
        @Nullable Cell box,
        String place)
        implements FileRecipe {

    @Override
    public @Nullable String polarizationRefusal() {
        return multipoles == null ? null : multipoles.refusal();
    }

    @Override
    public void checkFrame(Ranks ranks, @Nullable Cell given, FramePositions sites) {
        Cell cell = given != null && given.periodic() ? given : box;
        if ((charges || vanDerWaals != null) && cell != null) {
            new SplitPairs(rows, cell, sites).check(ranks, periodic);
        }
    }

    /** OpenMM writes a cell whether the forces use it or not. */
    @Override
    public Cell boundary(Cell cell) {
        if (periodic && !cell.periodic()) {
            throw new InputException(place + ": the force is a lattice sum, but the coordinates have an open boundary");
        }
        return periodic ? cell : Cell.OPEN;
    }

    @Override
    public Topology topology(Subsystem subsystem) {
        return subsystem.facts().agree(() -> {
            Bonds none = Bonds.none(subsystem.cell(), subsystem.positions(), subsystem);
            TopologyBuilder builder = new TopologyBuilder(none, subsystem);
            if (charges) {
                builder.term(PermanentMoments.charges(subsystem.rows().columns(ParticleTable.POINT_CHARGE, 1)));
            }
            if (multipoles != null) {
                PermanentMoments term = AtomParameters.multipoles(multipoles.kind(), subsystem, none);
                builder.term(term);
                if (multipoles.mode() != null) {
                    builder.polarization(
                            AtomParameters.polarization(multipoles.mode(), term, subsystem.rows()),
                            (row, other) -> false);
                }
            }
            for (int row = 0; row < subsystem.rows().count(); row++) {
                addPairs(builder, subsystem, row);
            }
            Topology topology = builder.build(Topology.COULOMB, false, subsystem::owns);
            return vanDerWaals == null ? topology : topology.with(vanDerWaals.topology(subsystem, none));
        });
    }

    @Override
    public void named(AtomRows rows, int row, long atom, LongConsumer others) {
        AtomParameters.frameAtoms(rows, row, others);
        double parent = vanDerWaals == null ? -1 : rows.get(row, ParticleTable.VAN_DER_WAALS + Column.PARENT.ordinal());
        if (parent >= 0) {
            others.accept((long) parent);
        }
    }

    /** Gives an atom's pairs their scales. Several forces may link the same two atoms, and their links combine. */
    private void addPairs(TopologyBuilder builder, Subsystem subsystem, int row) {
        AtomRows rows = subsystem.rows();
        int[] links = rows.linksByTarget(row);
        int at = 0;
        while (at < links.length) {
            int other = rows.target(links[at]);
            int relation = MultipoleXml.unrelated();
            int exceptions = 0;
            double product = 0;
            for (; at < links.length && rows.target(links[at]) == other; at++) {
                int link = links[at];
                int own = (int) rows.weight(link, ParticleTable.RELATION);
                relation = own >= 0 ? own : relation;
                exceptions += ParticleTable.isException(own) && charges ? 1 : 0;
                product += charges ? rows.weight(link, ParticleTable.PRODUCT) : 0;
            }
            if (exceptions > 1) {
                throw subsystem.error(row, "has more than one exception with " + subsystem.name(other));
            }
            if (other > row && (exceptions > 0 || product != 0 || relation != MultipoleXml.unrelated())) {
                builder.pair(row, other, MultipoleXml.scales(relation, 1 - exceptions, product));
            }
        }
    }
}
