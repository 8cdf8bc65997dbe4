package org.ankh.projection;

import org.ankh.parallel.Ranks;

/** The messages that one rank sends, and the doubles that they hold in all. */
record Traffic(long messages, long values) {
    static final Traffic NONE = new Traffic(0, 0);

    /** Runs some real communication, and counts what it sends. */
    static Traffic during(Ranks ranks, Runnable communication) {
        long messages = ranks.messages();
        long bytes = ranks.bytes();
        communication.run();
        return new Traffic(ranks.messages() - messages, (ranks.bytes() - bytes) / Double.BYTES);
    }

    Traffic plus(Traffic other) {
        return new Traffic(messages + other.messages, values + other.values);
    }
}
