package org.ankh.parallel;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.ankh.comm.Communicator;
import org.ankh.model.InputException;
import org.ankh.model.Tally;
import org.jspecify.annotations.Nullable;

/**
 * Messages and collective operations over a {@link Communicator}, with the traffic counted. Every collective takes a
 * logarithmic number of messages, and gives every rank the same bits.
 */
public final class Ranks {
    private static final double[] NOTHING = new double[0];

    /** Up to this many values, a reduction's time is the latency of its rounds and not its bytes. */
    private static final int SHORT = 256;

    private final Communicator communicator;
    private final Message incoming = new Message();
    private final Message held = new Message();
    private final double[] scalar = new double[1];
    private final Reduction single = new Reduction();
    private double[] riders = NOTHING;
    private Consumer<Exchange> listener = exchange -> {};
    private long collectives;
    private long messages;
    private long bytes;

    public Ranks(Communicator communicator) {
        this.communicator = communicator;
    }

    public static Ranks single() {
        return new Ranks(LocalCommunicator.single());
    }

    public int rank() {
        return communicator.rank();
    }

    public int size() {
        return communicator.size();
    }

    /** Messages that this rank has sent so far. */
    public long messages() {
        return messages;
    }

    /** Payload bytes that this rank has sent so far. */
    public long bytes() {
        return bytes;
    }

    /** Operations so far in which all ranks took part, and each waited for all others. */
    public long collectives() {
        return collectives;
    }

    /** Announces a round of messages to the scaling projection, if that is recording this rank's step. */
    public void note(Exchange exchange) {
        listener.accept(exchange);
    }

    /** Has the rounds of messages announced to a listener from now on. */
    public void listen(Consumer<Exchange> recorder) {
        listener = recorder;
    }

    /** Sends to another rank without waiting for it. The message can be reused at once. */
    public void send(int to, Tag tag, Message message) {
        send(to, tag, message.values(), message.size());
    }

    private void send(int to, Tag tag, double[] values, int count) {
        messages++;
        bytes += (long) Double.BYTES * count;
        communicator.send(to, tag.ordinal(), values, count);
    }

    /** Waits for a message from another rank, and returns {@code into} with it. */
    public Message receive(int from, Tag tag, Message into) {
        int count = communicator.probe(from, tag.ordinal());
        into.clear().extend(count);
        communicator.receive(from, tag.ordinal(), into.values(), count);
        return into;
    }

    /** Replaces each value with its sum over the ranks. */
    public void sum(double[] values) {
        reduce(values, (own, other, ownIsLower) -> other.next(own, 0, own.length, true));
    }

    public double sum(double value) {
        scalar[0] = value;
        sum(scalar);
        return scalar[0];
    }

    /** Replaces a tally with its compensated sum over the ranks. */
    public void sum(Tally tally) {
        single.sum(tally);
        single.complete(this);
    }

    /** If any rank has a problem, throws that of the lowest as an {@link InputException} on all. */
    public void refuse(@Nullable String problem) {
        int first = first(problem != null);
        if (first < size()) {
            Message text = problem != null && first == rank() ? new Message().putText(problem) : new Message();
            allGather(text);
            throw new InputException(text.nextText());
        }
    }

    /** The lowest rank on which a condition holds, or else the number of ranks. */
    public int first(boolean condition) {
        return (int) -max(condition ? -rank() : -size());
    }

    /**
     * Runs code that sends no message. If that code throws {@link InputException} on any rank, then this does on all.
     */
    public <T> T agree(Supplier<T> step) {
        T result;
        try {
            result = step.get();
        } catch (InputException problem) {
            refuse(String.valueOf(problem.getMessage()));
            throw problem;
        }
        refuse(null);
        return result;
    }

    /** Replaces each value with its maximum over the ranks. */
    public void max(double[] values) {
        single.max(values);
        single.max(riders);
        riders = NOTHING;
        single.complete(this);
    }

    /**
     * Runs a collective step, and lets some values ride along with the first maximum that the step takes over the
     * ranks. That saves the values a collective of their own.
     */
    public void maxDuring(double[] values, Runnable step) {
        riders = values;
        try {
            step.run();
            if (riders.length > 0) {
                max(NOTHING);
            }
        } finally {
            riders = NOTHING;
        }
    }

    public double max(double value) {
        scalar[0] = value;
        max(scalar);
        return scalar[0];
    }

    /** Whether the condition holds on any rank. */
    public boolean any(boolean condition) {
        return max(condition ? 1 : 0) > 0;
    }

    /** Combines a rank's own values with those that a partner has sent. */
    @FunctionalInterface
    interface Merge {
        void into(double[] own, Message other, boolean ownIsLower);
    }

    void reduce(double[] values, Merge merge) {
        if (size() == 1) {
            return;
        }
        note(new Exchange.AllReduce(values.length));
        if (values.length <= SHORT) {
            reduceByDoubling(values, merge);
            return;
        }
        // Up a binomial tree, and down again.
        for (int step = 1; step < size() && (rank() & (step - 1)) == 0; step *= 2) {
            if ((rank() & step) != 0) {
                send(rank() - step, Tag.COLLECTIVE, values, values.length);
            } else if (rank() + step < size()) {
                receive(rank() + step, Tag.COLLECTIVE, incoming);
                merge.into(values, incoming, true);
            }
        }
        broadcast(values);
    }

    /**
     * Pairs of ranks swap their values in each round. A rank beyond the largest power of two hands its values to a
     * lower rank, and gets the result back from there.
     */
    private void reduceByDoubling(double[] values, Merge merge) {
        collectives++;
        int paired = Integer.highestOneBit(size());
        if (rank() >= paired) {
            send(rank() - paired, Tag.COLLECTIVE, values, values.length);
            receive(rank() - paired, Tag.COLLECTIVE, incoming).next(values, 0, values.length);
            return;
        }
        boolean standsIn = rank() + paired < size();
        if (standsIn) {
            receive(rank() + paired, Tag.COLLECTIVE, incoming);
            merge.into(values, incoming, true);
        }
        for (int step = 1; step < paired; step *= 2) {
            send(rank() ^ step, Tag.COLLECTIVE, values, values.length);
            receive(rank() ^ step, Tag.COLLECTIVE, incoming);
            merge.into(values, incoming, (rank() & step) == 0);
        }
        if (standsIn) {
            send(rank() + paired, Tag.COLLECTIVE, values, values.length);
        }
    }

    /** Gives every rank the values of rank 0. */
    public void broadcast(double[] values) {
        collectives += size() > 1 ? 1 : 0;
        int span = rank() == 0 ? 2 * Integer.highestOneBit(size()) : Integer.lowestOneBit(rank());
        if (rank() != 0) {
            receive(rank() - span, Tag.COLLECTIVE, incoming).next(values, 0, values.length);
        }
        for (int step = span / 2; step > 0; step /= 2) {
            if (rank() + step < size()) {
                send(rank() + step, Tag.COLLECTIVE, values, values.length);
            }
        }
    }

    /** Replaces a message with those of all ranks, joined in rank order (Bruck's algorithm). */
    public void allGather(Message message) {
        if (size() == 1) {
            return;
        }
        collectives++;
        // Blocks of rank, length and values, starting with this rank's. Empty ones are left out.
        held.clear();
        if (message.size() > 0) {
            held.put(rank());
            held.put(message.size());
            held.put(message.values(), 0, message.size());
        }
        for (int step = 1; step < size(); step *= 2) {
            send((rank() - step + size()) % size(), Tag.COLLECTIVE, held.values(), blocksWithin(size() - step));
            receive((rank() + step) % size(), Tag.COLLECTIVE, incoming);
            held.put(incoming.values(), 0, incoming.size());
        }
        int wrap = blocksWithin(size() - rank());
        unpack(wrap, held.size(), message.clear());
        unpack(0, wrap, message);
    }

    /** The end of the held blocks that come from the first {@code count} ranks, counted from this one. */
    private int blocksWithin(int count) {
        double[] values = held.values();
        int at = 0;
        while (at < held.size() && ((int) values[at] - rank() + size()) % size() < count) {
            at += 2 + (int) values[at + 1];
        }
        return at;
    }

    private void unpack(int from, int to, Message into) {
        double[] values = held.values();
        for (int at = from; at < to; at += 2 + (int) values[at + 1]) {
            into.put(values, at + 2, (int) values[at + 1]);
        }
    }

    /** Given the ranks that this rank will send to, returns the ranks that will send to it, ascending. */
    public int[] sourcesOf(int[] destinations) {
        collectives += size() > 1 ? 1 : 0;
        held.clear();
        for (int destination : destinations) {
            held.put(destination);
            held.put(rank());
        }
        Routing.deliver(this, held, 2);
        int[] sources = new int[held.size() / 2];
        Arrays.setAll(sources, i -> (int) held.values()[2 * i + 1]);
        Arrays.sort(sources);
        return sources;
    }
}
