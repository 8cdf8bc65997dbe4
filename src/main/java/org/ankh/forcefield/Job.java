package org.ankh.forcefield;

import org.ankh.forcefield.topology.Copies;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Polarization;

/**
 * What a job computes for each frame and how accurately, for a {@link PlanPreview} or the scaling projection.
 *
 * @param polarization has no effect if no atom is polarizable
 * @param forces whether forces and the virial are wanted
 */
public record Job(Request request, Tolerances tolerances, Copies copies, Polarization polarization, boolean forces) {}
