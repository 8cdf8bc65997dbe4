package org.ankh.study;

import org.ankh.comm.Ranks;
import org.ankh.domain.ExchangePattern;

/** What one rank sends. */
record Traffic(long messages, long bytes) {
    static final Traffic NONE = new Traffic(0, 0);

    /** Messages that hold this many doubles in all. */
    static Traffic of(long messages, long values) {
        return new Traffic(messages, values * Double.BYTES);
    }

    /** One exchange of this many values for each cell. */
    static Traffic of(ExchangePattern links, int width) {
        return of(links.messages(), (long) links.cellsSent() * width);
    }

    /** Runs a step, and counts what it sends. */
    static Traffic during(Ranks ranks, Runnable step) {
        Traffic before = new Traffic(-ranks.messages(), -ranks.bytes());
        step.run();
        return before.plus(new Traffic(ranks.messages(), ranks.bytes()));
    }

    Traffic times(int factor) {
        return new Traffic(factor * messages, factor * bytes);
    }

    Traffic plus(Traffic other) {
        return new Traffic(messages + other.messages, bytes + other.bytes);
    }
}
