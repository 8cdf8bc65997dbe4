package org.ankh.io.output;

import org.ankh.forcefield.Result;

/**
 * Everything that is printed for one frame.
 *
 * @param frame counted from 1
 * @param forces whether the result has a virial
 */
public record FrameReport(long frame, Choice choice, Result result, boolean forces, Costs costs) {}
