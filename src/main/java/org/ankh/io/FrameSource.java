package org.ankh.io;

/** The reader of one format. */
interface FrameSource {
    /** Reads the frame that starts at the file's next line with content, and collects its atoms in {@code sites}. */
    Frame read(TextFile file, Sites sites);
}
