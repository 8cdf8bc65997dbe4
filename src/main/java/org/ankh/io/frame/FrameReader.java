package org.ankh.io.frame;

import org.ankh.parallel.Ranks;

/**
 * The reader of one file format. For each frame {@code SystemReader} calls {@link #head}, then {@link #locate} if the
 * ranks divide the frame, and then {@link #body}, possibly on another thread. Only {@code locate} may send messages.
 */
public interface FrameReader extends AutoCloseable {
    /** Reads what precedes the next frame's atoms, and returns an empty store for the atoms that this rank keeps. */
    FramePositions head();

    /** Finds where this rank's atoms start. Collective, and only called for a frame that is divided. */
    default void locate(Ranks ranks) {
        // By default a reader finds its atoms by passing over those of the other ranks.
    }

    /** Reads the atoms, and moves past the frame. */
    FrameContents body(FramePositions sites);

    /** Whether the file goes on. Damage after this frame must be reported by the next frame, not here. */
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
