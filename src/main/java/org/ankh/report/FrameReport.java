package org.ankh.report;

import org.ankh.forcefield.Evaluated;

/**
 * Everything that is printed for one frame.
 *
 * @param frame counted from 1
 * @param forces whether the result has a virial
 */
public record FrameReport(long frame, PlanSummary choice, Evaluated result, boolean forces, Costs costs) {}
