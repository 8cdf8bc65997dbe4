package org.ankh.io;

import java.nio.file.Path;
import java.util.List;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/** Streams the frames of a system in any supported format. Bad input throws {@link InputException}. */
public final class SystemReader implements AutoCloseable {
    private SystemReader() {}

    /** Reads the first frame and the force field. */
    public static SystemReader open(InputFiles files) {
        throw new InputException(files.coordinates() + ": no reader for this format");
    }

    /** The next frame, or null after the last. The first call always gives one. */
    public @Nullable Frame next() {
        return null;
    }

    /** Whether {@link #next} has more to read. */
    public boolean hasNext() {
        return false;
    }

    /** The share of the coordinate file read so far, from 0 to 1. */
    public double progress() {
        return 1;
    }

    /** Every file that is read, complete once the reader is open. */
    public List<Path> files() {
        return List.of();
    }

    /** What the user should be told, complete once the reader is open. */
    public List<Notice> notices() {
        return List.of();
    }

    @Override
    public void close() {}
}
