package org.ankh.cli;

import java.util.Arrays;
import java.util.function.Consumer;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Routing;
import org.ankh.comm.Tag;

/**
 * Brings the ranks' per-atom values to rank 0 in input order, one bounded piece at a time. The ranks first take the
 * pieces in turn and put them together, so each piece reaches rank 0 as one message.
 */
final class InputOrder {
    /** Atoms in a piece: 0.5 MB for each column. */
    static final int PIECE = 1 << 16;

    /** What precedes the values of a row on its way: the rank that it is for, and its place in the input. */
    private static final int ADDRESS = 2;

    private final Ranks ranks;
    private final long atoms;
    private final long[] numbers;

    /** {@code numbers} gives the position in the input, from 0, of each of this rank's rows. */
    InputOrder(Ranks ranks, long atoms, long[] numbers) {
        this.ranks = ranks;
        this.atoms = atoms;
        this.numbers = numbers;
    }

    /**
     * Collective. On rank 0 the sink gets each piece in an array of its own, row after row. It must not fail.
     *
     * @param values {@code width} for each of this rank's rows
     */
    void stream(double[] values, int width, Consumer<double[]> sink) {
        long pieces = (atoms + PIECE - 1) / PIECE;
        double[][] own = assemble(values, width, pieces);
        Message message = new Message();
        if (ranks.rank() > 0) {
            for (double[] piece : own) {
                // Sends never wait, so rank 0's call is what keeps the others from running ahead of the file.
                ranks.receive(0, Tag.OUTPUT, message);
                message.put(piece, 0, piece.length);
                ranks.send(0, Tag.OUTPUT, message);
            }
            return;
        }
        for (long piece = 0; piece < pieces; piece++) {
            int holder = (int) (piece % ranks.size());
            if (holder == 0) {
                sink.accept(own[(int) (piece / ranks.size())]);
            } else {
                ranks.send(holder, Tag.OUTPUT, message.clear());
                ranks.receive(holder, Tag.OUTPUT, message);
                sink.accept(Arrays.copyOf(message.values(), message.size()));
            }
        }
    }

    private double[][] assemble(double[] values, int width, long pieces) {
        int size = ranks.size();
        double[][] own = new double[(int) ((pieces - ranks.rank() + size - 1) / size)][];
        for (int i = 0; i < own.length; i++) {
            own[i] = new double[width * (int) Math.min(PIECE, atoms - ((long) i * size + ranks.rank()) * PIECE)];
        }
        Message rows = new Message();
        for (int row = 0; row < numbers.length; row++) {
            long holder = size == 1 ? 0 : numbers[row] / PIECE % size;
            if (holder == ranks.rank()) {
                place(own, numbers[row], values, width * row, width);
            } else {
                rows.put((double) holder);
                rows.put((double) numbers[row]);
                rows.put(values, width * row, width);
            }
        }
        Routing.deliver(ranks, rows, ADDRESS + width);
        for (int at = 0; at < rows.size(); at += ADDRESS + width) {
            place(own, (long) rows.values()[at + 1], rows.values(), at + ADDRESS, width);
        }
        return own;
    }

    private void place(double[][] own, long number, double[] source, int from, int width) {
        System.arraycopy(
                source, from, own[(int) (number / PIECE) / ranks.size()], width * (int) (number % PIECE), width);
    }
}
