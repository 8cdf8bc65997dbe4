package org.ankh.report;

/** Turns results into the text of standard output, as a table or as JSON. Each text ends with a line break. */
public interface Reporter {
    /** The results of one frame, for {@code ankh energy}. */
    String frame(FrameReport report);

    /** A plan that was not run, for {@code ankh plan}. */
    String plan(PlanSummary summary);
}
