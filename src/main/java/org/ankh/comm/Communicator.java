package org.ankh.comm;

/**
 * Point-to-point messages between the ranks of a job. A parallel solver takes one, and builds all its collective
 * operations from it. Messages with the same sender, receiver and tag arrive in the order they were sent. A rank calls
 * from one thread at a time, and never sends to itself.
 */
public interface Communicator {
    /** This rank, from 0. */
    int rank();

    /** The number of ranks. */
    int size();

    /**
     * Sends the first {@code count} values, possibly none. Never waits for the receiver; the array is free on return.
     */
    void send(int to, int tag, double[] values, int count);

    /** Waits for the next message from a rank with this tag, and returns its length. The message stays pending. */
    int probe(int from, int tag);

    /** Takes the message that {@link #probe} announced, of {@code count} values, into the start of an array. */
    void receive(int from, int tag, double[] values, int count);
}
