package org.ankh.io.frame;

import org.ankh.io.text.TextFile;

/** The reader of one format. */
public interface FrameSource {
    /** Reads the frame that starts at the file's next line with content, and collects its atoms in {@code sites}. */
    Frame read(TextFile file, AtomLines sites);
}
