package org.ankh.io.text;

import org.ankh.model.InputException;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * Finds the line on which each rank's atoms start in a divided text file, without any rank reading the whole frame.
 * Each rank counts the lines in one equal stretch of bytes. The ranks add up their counts, and go on with further
 * stretches until they have passed the frame's last atom.
 */
public final class ParallelLineSearch {
    private static final int BUFFER = 1 << 16;

    private final TextFile file;
    private final Ranks ranks;
    private final int wanted;
    private final int stride;

    /** Two numbers for each line with content in this rank's stretch: its end offset, and the lines up to there. */
    private final Message ends = new Message();

    private long lines;
    private boolean doubtful;
    private TextFile.Mark own;
    private TextFile.Mark reached;
    private long counted;

    /** The start of this rank's first atom line, and the end of the frame's last. */
    public record Stretch(TextFile.Mark own, TextFile.Mark end) {}

    private ParallelLineSearch(TextFile file, Ranks ranks, int wanted, int stride) {
        this.file = file;
        this.ranks = ranks;
        this.wanted = wanted;
        this.stride = stride;
        own = file.mark();
        reached = own;
    }

    /**
     * Divides the next {@code wanted} lines with content, {@code stride} to each rank. Collective.
     *
     * @return null on all ranks if each must read from the start: the file is compressed, in UTF-16 or UTF-32,
     *     truncated, or has a line that only decoding can tell from a blank one
     */
    public static @Nullable Stretch find(TextFile file, Ranks ranks, int wanted, int stride) {
        return ranks.any(!file.seekable()) ? null : new ParallelLineSearch(file, ranks, wanted, stride).search();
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

    /** Adds up the ranks' counts of one round, and tells all ranks of the starting lines that lie in it. */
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

    /** Counts the lines that start between two offsets. {@code start} is known to be the start of a line. */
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
