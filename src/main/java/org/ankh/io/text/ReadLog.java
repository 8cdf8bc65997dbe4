package org.ankh.io.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;

/**
 * Collects the files that were opened and the notices that were raised while a system was read. Readers write to the
 * log, and {@code SystemFile} reports it. Only one thread uses it at a time.
 */
public final class ReadLog {
    private static final int MAX_NOTICES = 20;
    private static final int MOST_SPEAKERS = 4;

    private final List<Path> files = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();
    private final Set<String> causes = new HashSet<>();
    private int shared;

    public TextFile open(Path path) {
        return TextFile.open(register(path));
    }

    public Path register(Path path) {
        files.add(path);
        return path;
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

    /**
     * Gives every rank the same new notices. So that a fault in every rank's atoms does not flood the network, only the
     * first few ranks with something new are heard. Collective.
     */
    public void share(Ranks ranks) {
        List<Notice> own = List.copyOf(notices.subList(shared, notices.size()));
        notices.subList(shared, notices.size()).clear();
        for (Notice notice : own) {
            causes.remove(cause(notice));
        }
        for (int round = 0; round < MOST_SPEAKERS; round++) {
            boolean lacking = own.stream().anyMatch(notice -> !causes.contains(cause(notice)));
            int speaker = ranks.first(lacking);
            if (speaker == ranks.size()) {
                break;
            }
            pass(ranks, speaker == ranks.rank() ? own : List.of());
        }
        shared = notices.size();
    }

    private void pass(Ranks ranks, List<Notice> own) {
        Message message = new Message();
        for (Notice notice : own) {
            message.put(notice.warning() ? 1 : 0);
            message.putText(notice.text());
        }
        ranks.allGather(message);
        while (message.hasNext()) {
            add(new Notice(message.next() != 0, message.nextText()));
        }
    }

    private static String cause(Notice notice) {
        return notice.text().substring(notice.text().indexOf(": ") + 1);
    }

    /** A notice that recurs, as in each frame of a trajectory, is kept only where it first occurs. */
    private void add(Notice notice) {
        if (notices.size() > MAX_NOTICES || !causes.add(cause(notice))) {
            return;
        }
        notices.add(
                notices.size() < MAX_NOTICES
                        ? notice
                        : new Notice(true, "further warnings about the input are not shown"));
    }
}
