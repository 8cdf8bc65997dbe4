package org.ankh.io.frame;

import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/**
 * One checked frame of a trajectory, as {@code SystemReader} hands it out.
 *
 * @param sites the positions of the atoms that this rank keeps
 * @param system the force field, which is one object for as long as the parameters stay the same
 */
public record Frame(Cell cell, FramePositions sites, SystemParameters system) {
    /** x, y, z in Å of this rank's atoms, in a table of this frame's own. Molecules are whole unless it is divided. */
    public Table positions() {
        return sites.positions();
    }

    /** The force field of all atoms. The frame must not be divided. */
    public Topology topology() {
        return system.topology();
    }
}
