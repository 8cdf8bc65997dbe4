package org.ankh.io.text;

import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Finds where each rank's lines start, without any rank reading them all. The ranks count the lines in equal stretches
 * of bytes, and go on in rounds until they have counted enough.
 */
public final class LineSearch {
    private static final int BUFFER = 1 << 16;

    private final TextFile file;
    private final Ranks ranks;
    private final int wanted;
    private final int stride;

    /** For each line with content in this rank's stretch: where the next line starts, and the lines up to there. */
    private final Message ends = new Message();

    private long lines;
    private boolean doubtful;
    private TextFile.Mark own;
    private TextFile.Mark reached;
    private long counted;

    /** Where a rank's first line is, and where the last of all ranks ends. */
    public record Stretch(TextFile.Mark own, TextFile.Mark end) {}

    private LineSearch(TextFile file, Ranks ranks, int wanted, int stride) {
        this.file = file;
        this.ranks = ranks;
        this.wanted = wanted;
        this.stride = stride;
        own = file.mark();
        reached = own;
    }

    /**
     * Divides the next lines with content, {@code stride} to a rank. Collective.
     *
     * @return null on all ranks if only reading from the start can tell: in a compressed, wide or short file
     */
    public static @Nullable Stretch find(TextFile file, Ranks ranks, int wanted, int stride) {
        return ranks.any(!file.seekable()) ? null : new LineSearch(file, ranks, wanted, stride).search();
    }

    private @Nullable Stretch search() {
        long size = (long) ranks.max((double) file.size());
        long start = reached.offset();
        long from = start;
        while (from < size) {
            double width = counted == 0 ? 48 : 1.02 * (from - start) / counted;
            long slice =
                    (long) (Math.min(width * (wanted - counted) + BUFFER, (double) (size - from)) / ranks.size()) + 1;
            scan(from + slice * ranks.rank(), Math.min(size, from + slice * (ranks.rank() + 1)), start);
            if (ranks.any(doubtful)) {
                return null;
            }
            share();
            if (counted >= wanted) {
                return new Stretch(own, reached);
            }
            from += slice * ranks.size();
        }
        return null;
    }

    /** Adds up the counts of a round, and passes on the places that were found in it. */
    private void share() {
        Message counts = new Message();
        counts.put((double) lines);
        counts.put(ends.size() / 2.0);
        ranks.allGather(counts);
        Message marks = new Message();
        long lineNumber = reached.lineNumber();
        for (int rank = 0; rank < ranks.size(); rank++) {
            long all = (long) counts.next();
            long content = (long) counts.next();
            for (long i = 0; rank == ranks.rank() && i < content; i++) {
                long passed = counted + i + 1;
                if (passed == wanted || (passed < wanted && passed % stride == 0)) {
                    marks.put((double) passed);
                    marks.put(ends.values()[(int) (2 * i)]);
                    marks.put(lineNumber + ends.values()[(int) (2 * i + 1)]);
                }
            }
            lineNumber += all;
            counted += content;
        }
        reached = new TextFile.Mark(reached.offset(), lineNumber);
        ranks.allGather(marks);
        while (marks.hasNext()) {
            long passed = (long) marks.next();
            TextFile.Mark mark = new TextFile.Mark((long) marks.next(), (long) marks.next());
            own = passed == (long) stride * ranks.rank() ? mark : own;
            reached = passed == wanted ? mark : reached;
        }
    }

    /** Counts the lines that start in a stretch. One starts at {@code start}. */
    private void scan(long from, long to, long start) {
        ends.clear();
        lines = 0;
        if (from >= to) {
            return;
        }
        try {
            Bytes bytes = new Bytes(from == start ? from : from - 1);
            if (from != start) {
                bytes.finishLine();
            }
            while (bytes.offset() < to && bytes.peek() >= 0) {
                int initial = bytes.skipBlanks();
                bytes.finishLine();
                lines++;
                doubtful |= initial >= 0x80 || initial == ',';
                if (initial > ' ' && initial != '#') {
                    ends.put((double) bytes.offset());
                    ends.put((double) lines);
                }
            }
        } catch (InputException unreadable) {
            doubtful = true;
        }
    }

    private final class Bytes {
        private final byte[] buffer = new byte[BUFFER];
        private long base;
        private int position;
        private int limit;

        Bytes(long offset) {
            base = offset;
        }

        long offset() {
            return base + position;
        }

        /** The next byte, or -1 at the end. */
        int peek() {
            if (position == limit) {
                base += limit;
                position = 0;
                limit = file.readAt(base, buffer);
            }
            return position < limit ? buffer[position] & 0xFF : -1;
        }

        int skipBlanks() {
            int next = peek();
            while (next >= 0 && next <= ' ' && next != '\n' && next != '\r') {
                position++;
                next = peek();
            }
            return next;
        }

        void finishLine() {
            while (peek() >= 0) {
                int at = position;
                while (at < limit && buffer[at] != '\n' && buffer[at] != '\r') {
                    at++;
                }
                position = at;
                if (at < limit) {
                    if (buffer[position++] == '\r' && peek() == '\n') {
                        position++;
                    }
                    return;
                }
            }
        }
    }
}
