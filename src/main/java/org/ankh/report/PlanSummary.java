package org.ankh.report;

import org.ankh.solver.PlanInfo;

/** What the planner chose for a system. */
public record PlanSummary(long atoms, int ranks, PlanInfo plan) {}
