package org.ankh.forcefield;

import org.ankh.comm.Team;
import org.ankh.forcefield.description.TiledTopology;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/**
 * One whole frame of a cell.
 *
 * @param positions x, y, z in Å
 * @param reporter words the faults of its atoms
 */
public record Configuration(Topology topology, Cell cell, Table positions, AtomReporter reporter) {
    /** With atoms that are known by their numbers alone. */
    public Configuration(Topology topology, Cell cell, Table positions) {
        this(topology, cell, positions, AtomReporter.BY_NUMBER);
    }

    /** The force field of this cell alone, on a single rank, moved to this frame. */
    ForceFieldStep start(Team team, Job job) {
        Model model =
                new Model(new TiledTopology(topology, Copies.ONE, reporter), job.polarization(), topology.coulomb());
        ForceFieldStep step = new ForceFieldStep(team, job.request(), job.tolerances(), model, false);
        step.move(cell, null, positions.interleave(0, 3, 1, new double[0]));
        return step;
    }
}
