package org.ankh.forcefield;

import org.ankh.forcefield.description.TiledTopology;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;
import org.ankh.parallel.Team;

/**
 * One frame of a unit cell with its force field, whole on one rank. Previews and the scaling projection start from it.
 *
 * @param positions x, y, z in Å
 * @param reporter says where in the input an atom is, for an error message
 */
public record Configuration(Topology topology, Cell cell, Table positions, AtomReporter reporter) {
    /** Error messages will name atoms by their numbers alone. */
    public Configuration(Topology topology, Cell cell, Table positions) {
        this(topology, cell, positions, AtomReporter.BY_NUMBER);
    }

    ForceFieldStep start(Team team, Job job) {
        return start(team, job, false);
    }

    /** Starts a step of this cell alone, without the job's copies. Rank 0 passes all the atoms. Collective. */
    public ForceFieldStep start(Team team, Job job, boolean predicted) {
        ForceFieldModel model = new ForceFieldModel(
                new TiledTopology(topology, Copies.ONE, reporter), job.polarization(), topology.coulomb());
        ForceFieldStep step = new ForceFieldStep(team, job.request(), job.tolerances(), model, predicted);
        double[] none = {};
        step.move(cell, null, team.ranks().rank() == 0 ? positions.interleave(0, 3, 1, none) : none);
        return step;
    }
}
