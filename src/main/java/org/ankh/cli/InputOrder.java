package org.ankh.cli;

import java.util.function.ObjIntConsumer;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;

/** Brings the ranks' per-atom vectors to rank 0 in input order, one bounded piece at a time. */
final class InputOrder {
    /** Atoms in a piece: 2 MB of messages. */
    static final int PIECE = 1 << 16;

    private final Agreement agreement;
    private final long atoms;
    private final long[] numbers;
    private final Message message = new Message();
    /** This rank's rows sorted by piece, those of piece p being from {@code starts[p]} to {@code starts[p + 1]}. */
    private final int[] rows;

    private final int[] starts;

    /** {@code numbers} gives the position in the input, from 0, of each of this rank's rows. */
    InputOrder(Agreement agreement, long atoms, long[] numbers) {
        this.agreement = agreement;
        this.atoms = atoms;
        this.numbers = numbers;
        starts = new int[Math.toIntExact((atoms + PIECE - 1) / PIECE) + 1];
        for (long number : numbers) {
            starts[(int) (number / PIECE) + 1]++;
        }
        for (int piece = 1; piece < starts.length; piece++) {
            starts[piece] += starts[piece - 1];
        }
        int[] next = starts.clone();
        rows = new int[numbers.length];
        for (int row = 0; row < rows.length; row++) {
            rows[next[(int) (numbers[row] / PIECE)]++] = row;
        }
    }

    /** Collective. On rank 0 the sink gets each piece as the values of each atom in turn, and its atoms. */
    void stream(double[] vectors, int width, ObjIntConsumer<double[]> sink) {
        Ranks ranks = agreement.ranks();
        boolean leads = ranks.rank() == 0;
        double[] ordered = new double[leads ? width * (int) Math.min(atoms, PIECE) : 0];
        for (int piece = 0; piece + 1 < starts.length; piece++) {
            pack(piece, vectors, width);
            if (leads) {
                unpack(ordered, width);
                for (int from = 1; from < ranks.size(); from++) {
                    ranks.receive(from, Tag.OUTPUT, message);
                    unpack(ordered, width);
                }
            } else {
                ranks.send(0, Tag.OUTPUT, message);
            }
            int count = (int) Math.min(PIECE, atoms - (long) piece * PIECE);
            // Sends never wait, so this is also what keeps the other ranks from running ahead of the file.
            agreement.attempt(() -> {
                if (leads) {
                    sink.accept(ordered, count);
                }
            });
        }
    }

    private void pack(int piece, double[] vectors, int width) {
        message.clear();
        for (int i = starts[piece]; i < starts[piece + 1]; i++) {
            message.put((int) (numbers[rows[i]] % PIECE));
            message.put(vectors, width * rows[i], width);
        }
    }

    private void unpack(double[] ordered, int width) {
        while (message.hasNext()) {
            message.next(ordered, width * message.nextInt(), width);
        }
    }
}
