package org.ankh.near;

import org.ankh.domain.Leaves;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/** The arguments of one {@link NearField#sum}, which the threads share. */
record NearPass(
        Leaves leaves,
        Lattice edges,
        Table offsets,
        Moments kind,
        Table moments,
        Output output,
        Table results,
        Tally tally,
        ClosePairs closePairs) {}
