package org.ankh.report;

/** Turns results into the text of standard output. Each text ends with a line break. */
public interface Reporter {
    String frame(FrameReport report);

    /** A plan that was not run. */
    String plan(PlanSummary choice);
}
