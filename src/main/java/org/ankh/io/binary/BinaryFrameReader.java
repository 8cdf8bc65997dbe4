package org.ankh.io.binary;

import java.nio.file.Path;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.FrameReader;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.ReadLog;

/** The base class of the readers of binary trajectories. It owns the open file. */
abstract class BinaryFrameReader implements FrameReader {
    final BinaryFile file;
    final ReadLog log;
    private final FileDivision division;

    BinaryFrameReader(Path path, FileDivision division, ReadLog log) {
        this.division = division;
        this.log = log;
        file = new BinaryFile(log.register(path));
    }

    /** An empty store for this rank's share of the present frame. */
    final FramePositions sites(int atoms) {
        return new FramePositions(file.path(), file.place(), division.range(atoms), log);
    }

    @Override
    public boolean hasNext() {
        return file.hasMore();
    }

    @Override
    public final double progress() {
        return file.progress();
    }

    @Override
    public final void close() {
        file.close();
    }
}
