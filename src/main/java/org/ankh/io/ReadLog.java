package org.ankh.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files that reading a system opens and the notices that it raises. */
final class ReadLog {
    private static final int MAX_NOTICES = 20;

    private final List<Path> files = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();

    TextFile open(Path path) {
        files.add(path);
        return TextFile.open(path);
    }

    void note(String text) {
        add(new Notice(false, text));
    }

    void warn(String text) {
        add(new Notice(true, text));
    }

    List<Path> files() {
        return List.copyOf(files);
    }

    List<Notice> notices() {
        return List.copyOf(notices);
    }

    private void add(Notice notice) {
        if (notices.size() < MAX_NOTICES) {
            notices.add(notice);
        } else if (notices.size() == MAX_NOTICES) {
            notices.add(new Notice(true, "further warnings about the input are not shown"));
        }
    }
}
