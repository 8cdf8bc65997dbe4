package org.ankh.report;

import java.util.Arrays;
import java.util.function.Consumer;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Routing;
import org.ankh.parallel.Tag;

/**
 * Brings per-atom values from all ranks to rank 0, in the order of the input file, for the per-atom files. Rank 0 could
 * not hold a large system, so the atoms are cut into pieces of consecutive numbers. Piece p is first assembled on rank
 * p modulo the number of ranks, and then reaches rank 0 as one message.
 */
public final class OrderedGather {
    /** Atoms in a piece: 0.5 MB for each column. */
    public static final int PIECE = 1 << 16;

    /** Two numbers travel ahead of an atom's values: the rank that assembles its piece, and its place in the input. */
    private static final int ADDRESS = 2;

    private final Ranks ranks;
    private final long atoms;
    private final long[] numbers;

    /** {@code numbers} gives the position in the input, from 0, of each of this rank's rows. */
    public OrderedGather(Ranks ranks, long atoms, long[] numbers) {
        this.ranks = ranks;
        this.atoms = atoms;
        this.numbers = numbers;
    }

    /**
     * Collective. On rank 0 the sink gets each piece in a new array, atom after atom. The sink must not throw.
     *
     * @param values {@code width} for each of this rank's rows
     */
    public void stream(double[] values, int width, Consumer<double[]> sink) {
        long pieces = (atoms + PIECE - 1) / PIECE;
        double[][] own = assemble(values, width, pieces);
        Message message = new Message();
        if (ranks.rank() > 0) {
            for (double[] piece : own) {
                // A send never blocks. Waiting for rank 0's request keeps the pieces from piling up in its memory.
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
