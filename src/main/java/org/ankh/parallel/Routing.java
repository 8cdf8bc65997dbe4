package org.ankh.parallel;

/**
 * Takes rows of values to any ranks in a logarithmic number of messages, however many ranks each rank has rows for.
 * Each row hops towards its rank by one power of two in each round.
 */
public final class Routing {
    private Routing() {}

    /**
     * Returns the rows that are meant for this rank, in the same message. Collective.
     *
     * @param rows each of {@code width} values, the first of which is the rank that it is for
     */
    public static Message deliver(Ranks ranks, Message rows, int width) {
        int size = ranks.size();

        Message leaving = new Message();
        for (int step = 1; step < size; step *= 2) {
            double[] values = rows.values();
            int kept = 0;
            leaving.clear();
            for (int at = 0; at < rows.size(); at += width) {
                if (((((int) values[at] - ranks.rank() + size) % size) & step) == 0) {
                    System.arraycopy(values, at, values, kept, width);
                    kept += width;
                } else {
                    leaving.put(values, at, width);
                }
            }
            ranks.send((ranks.rank() + step) % size, Tag.COLLECTIVE, leaving);
            ranks.receive((ranks.rank() - step + size) % size, Tag.COLLECTIVE, leaving);
            rows.clear().extend(kept);
            rows.put(leaving.values(), 0, leaving.size());
        }
        return rows.rewind();
    }
}
