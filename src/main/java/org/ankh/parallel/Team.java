package org.ankh.parallel;

import org.ankh.comm.Communicator;
import org.ankh.model.Profile;

/**
 * What one rank computes with: its connection to the other ranks, its own threads, and the record of its time and work.
 */
public record Team(Ranks ranks, Workers workers, Profile profile) implements AutoCloseable {
    public static Team of(Communicator communicator, int threads) {
        return new Team(new Ranks(communicator), new Workers(threads), new Profile());
    }

    /** One rank with one thread. */
    public static Team serial() {
        return of(LocalCommunicator.single(), 1);
    }

    @Override
    public void close() {
        workers.close();
    }
}
