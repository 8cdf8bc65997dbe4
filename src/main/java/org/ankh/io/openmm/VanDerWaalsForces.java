package org.ankh.io.openmm;

import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.io.frame.VanDerWaalsDraft;
import org.ankh.io.frame.VanDerWaalsDraft.Column;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;

/**
 * Joins the forces of a System into one van der Waals term, if the user asks for that. One force may sum over all
 * pairs: the NonbondedForce, an AmoebaVdwForce or a CustomNonbondedForce. The pairs that it excludes may get
 * Lennard-Jones terms of their own, from the NonbondedForce's exceptions and from CustomBondForces.
 */
final class VanDerWaalsForces {
    final VanDerWaalsDraft draft = new VanDerWaalsDraft();

    private String type = "";
    private String place = "";
    private boolean periodic;
    private boolean lennardJones = true;

    /**
     * Makes a force the one that sums over all pairs.
     *
     * @param cutoff in nm, or infinite
     * @param taper in nm: where the switch starts
     */
    void claim(String force, String at, boolean forcePeriodic, double cutoff, double taper) {
        if (claimed()) {
            throw new InputException(
                    at + ": van der Waals is not supported in two forces, here " + type + " and " + force);
        }
        type = force;
        place = at;
        periodic = forcePeriodic;
        if (Double.isFinite(cutoff)) {
            draft.set("cutoff", XmlFile.NANOMETRE * cutoff);
            draft.set("taper", XmlFile.NANOMETRE * taper);
        }
    }

    /** Whether a force sums over all pairs. */
    boolean claimed() {
        return !type.isEmpty();
    }

    boolean periodic() {
        return periodic;
    }

    void useBuffered147() {
        lennardJones = false;
        draft.set("form", "buffered-14-7");
    }

    /** Once all forces have been read. {@code root} is the file and line of the System. */
    void finish(boolean systemPeriodic, String root, ReadLog log) {
        if (!claimed()) {
            log.warn(root + ": no force gives the particles van der Waals parameters");
            claim("NonbondedForce", root, systemPeriodic, 1, 1);
        }
        if (periodic != systemPeriodic) {
            throw new InputException(place + ": only one of " + type + " and the electrostatics is periodic");
        }
    }

    TermTopology topology(Subsystem subsystem, Bonds none) {
        AtomRows rows = subsystem.rows();
        TermTopology.Builder builder =
                draft.builder(rows.columns(ParticleTable.VAN_DER_WAALS, Column.COUNT), subsystem, none, place);
        for (int row = 0; row < rows.count(); row++) {
            addPairs(builder, subsystem, row);
        }
        return builder.build(subsystem::owns);
    }

    /** Adds an atom's pairs with later atoms. Several forces may link the same two, and their terms add up. */
    private void addPairs(TermTopology.Builder builder, Subsystem subsystem, int row) {
        AtomRows rows = subsystem.rows();
        boolean byExceptions = type.equals("NonbondedForce");
        int[] links = rows.linksByTarget(row);
        int at = 0;
        while (at < links.length) {
            int other = rows.target(links[at]);
            boolean excluded = false;
            double repulsion = 0;
            double attraction = 0;
            for (; at < links.length && rows.target(links[at]) == other; at++) {
                int relation = (int) rows.weight(links[at], ParticleTable.RELATION);
                excluded |= byExceptions ? ParticleTable.isException(relation) : relation == ParticleTable.EXCLUSION;
                repulsion += rows.weight(links[at], ParticleTable.REPULSION);
                attraction += rows.weight(links[at], ParticleTable.ATTRACTION);
            }
            LennardJones own = new LennardJones(repulsion, attraction);
            if (!own.vanishes() && !(excluded && lennardJones)) {
                throw subsystem.error(
                        row,
                        "has a Lennard-Jones term with " + subsystem.name(other) + " beside that of " + type
                                + ", which is not supported");
            }
            if (excluded && other > row) {
                builder.pair(row, other, own.vanishes() ? 0 : 1, own.distance(), own.epsilon());
            }
        }
    }
}
