package org.ankh.domain;

import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * The interactions of all well-separated leaves, through the modified charges at their nodes. For each set of moments,
 * both arrays hold a cube of nodes for each slot of the subdomain's {@link Octree}, the leaves first. The calls are
 * collective, and local work between them overlaps the messages.
 */
public interface FarField {
    /** Starts a pass from the leaves' modified charges. It may fill the other slots. */
    void begin(Subdomain subdomain, double[][] charges, Output output);

    /**
     * Adds this rank's share of the energy to the tally. Unless the output is the energy alone, it overwrites
     * {@code locals} with the potential at the leaves' nodes. For forces it adds the virial at fixed modified charges.
     *
     * @param scale the factor on the kernel, by which a uniformly resized cell reuses the operators
     */
    void finish(double scale, double[][] locals, Tally tally);
}
