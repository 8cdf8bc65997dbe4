package org.ankh.io.frame;

import org.ankh.comm.Ranks;

/** The reader of one file. Each frame is read in up to three steps, of which only the second sends messages. */
public interface FrameSource extends AutoCloseable {
    /** Reads what precedes the next frame's atoms, and returns the place for those that this rank keeps. */
    AtomLines head();

    /** Finds where this rank's atoms start. Collective, and only called for a frame that is divided. */
    default void locate(Ranks ranks) {
        // Without it, a reader passes over the atoms of the other ranks.
    }

    /** Reads the atoms, and moves past the frame. */
    Snapshot body(AtomLines sites);

    /** Whether anything follows. What cannot be read there is a fault of the next frame. */
    default boolean hasNext() {
        return false;
    }

    /** The share of the file that has been read. */
    default double progress() {
        return 1;
    }

    /** Whether frames may differ in their atoms and in their kind of boundary. */
    default boolean independent() {
        return false;
    }

    @Override
    void close();
}
