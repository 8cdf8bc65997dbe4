package org.ankh.io.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The files that reading a system opens and the notices that it raises. */
public final class ReadLog {
    private static final int MAX_NOTICES = 20;

    private final List<Path> files = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();
    private final Set<String> causes = new HashSet<>();

    public TextFile open(Path path) {
        files.add(path);
        return TextFile.open(path);
    }

    public void note(String text) {
        add(new Notice(false, text));
    }

    public void warn(String text) {
        add(new Notice(true, text));
    }

    public List<Path> files() {
        return List.copyOf(files);
    }

    public List<Notice> notices() {
        return List.copyOf(notices);
    }

    /** A cause that recurs, as in each frame of a trajectory, is kept at its first place only. */
    private void add(Notice notice) {
        String cause = notice.text().substring(notice.text().indexOf(": ") + 1);
        if (notices.size() > MAX_NOTICES || !causes.add(cause)) {
            return;
        }
        if (notices.size() < MAX_NOTICES) {
            notices.add(notice);
        } else {
            notices.add(new Notice(true, "further warnings about the input are not shown"));
        }
    }
}
