package org.ankh.io.frame;

import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/**
 * One configuration, as far as this rank keeps it.
 *
 * @param system the same object from frame to frame for as long as the parameters stay the same
 */
public record Frame(Cell cell, AtomLines sites, SystemParameters system) {
    /** x, y, z in Å of this rank's range, in a table that no other frame shares. Of all atoms, molecules are whole. */
    public Table positions() {
        return sites.positions();
    }

    /** Of a frame that is not divided. */
    public Topology topology() {
        return system.topology();
    }
}
