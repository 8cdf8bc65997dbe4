package org.ankh.report;

import org.ankh.solver.PlanInfo;

/** The size of a job and the plan that was chosen for it, as both {@code energy} and {@code plan} print them. */
public record PlanSummary(long atoms, int ranks, PlanInfo plan) {}
