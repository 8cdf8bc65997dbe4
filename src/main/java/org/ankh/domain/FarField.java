package org.ankh.domain;

import org.ankh.interpolation.Deformation;
import org.ankh.kernel.RealArray;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * The interactions of all well-separated leaves: from the modified charges at the leaves' nodes to the potential there.
 * Each fast method implements it, and the engine calls it between P2M and L2P.
 *
 * <p>For each set of moments, the array of charges and the array of potentials ({@code locals}) hold a cube of nodes
 * for each slot of the rank's {@link Octree}, the leaves first. Each cube is padded with zeros to whole vectors. The
 * calls are collective. The engine sums the near field between them, while the messages travel.
 */
public interface FarField {
    /** Starts a pass from the leaves' modified charges. It may overwrite the slots of the larger cells. */
    void begin(Subdomain subdomain, Deformation deformation, RealArray[] charges, Output output);

    /**
     * Adds this rank's share of the energy to the tally. Unless the output is the energy alone, it overwrites
     * {@code locals} with the potential at the leaves' nodes. For forces it adds the virial at fixed modified charges.
     */
    void finish(Deformation deformation, RealArray[] locals, Tally tally);

    /** The memory that the operators built so far take for one shape of the cell. Not collective. */
    long operatorBytes();
}
