package org.ankh.forcefield.atoms;

import java.util.Arrays;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.ankh.parallel.Workers;

/**
 * Parallel loops over a rank's home atoms, for the terms of a force field. A thread takes one <em>stretch</em> of
 * consecutive rows at a time. The stretches' sums are added in their order, so no result depends on the number of
 * threads.
 */
public final class AtomLoops {
    /** Rows in a stretch of a loop. */
    public static final int GRAIN = 512;

    private static final int MOST_SUMS = 15;

    private final Team team;
    private final int rows;
    private final double[][] partialSums;

    /** The body of a loop: it goes through one stretch, and adds its results to an accumulator that starts at zero. */
    @FunctionalInterface
    public interface Stretch<T> {
        void run(int from, int to, T accumulator);
    }

    AtomLoops(Team team, int rows) {
        this.team = team;
        this.rows = rows;
        partialSums = new double[stretches()][MOST_SUMS];
    }

    public int stretches() {
        return (rows + GRAIN - 1) / GRAIN;
    }

    public void each(Workers.Range body) {
        team.workers().forRanges(rows, GRAIN, body);
    }

    /** Runs each stretch of some columns. The body gets the column in place of the worker. */
    public void columns(int count, Workers.Range body) {
        each((worker, from, to) -> {
            for (int c = 0; c < count; c++) {
                body.run(c, from, to);
            }
        });
    }

    /** Adds this rank's share to a tally. */
    public void tally(Tally share, Stretch<Tally> body) {
        team.workers().tally(rows, GRAIN, share, (worker, from, to, tally) -> body.run(from, to, tally));
    }

    /** Overwrites {@code totals} with sums over all ranks. Collective. */
    public void sum(double[] totals, Stretch<double[]> body) {
        sumHere(totals, body);
        team.ranks().sum(totals);
    }

    /** Overwrites {@code totals} with sums over this rank's rows. */
    public void sumHere(double[] totals, Stretch<double[]> body) {
        each((worker, from, to) -> {
            double[] sums = partialSums[from / GRAIN];
            Arrays.fill(sums, 0);
            body.run(from, to, sums);
        });
        Arrays.fill(totals, 0);
        for (double[] sums : partialSums) {
            for (int i = 0; i < totals.length; i++) {
                totals[i] += sums[i];
            }
        }
    }

    /** Sets a table to the first columns of another. */
    public void copy(Table target, Table source, int count) {
        target.resize(count, rows);
        columns(count, (c, from, to) -> System.arraycopy(source.column(c), from, target.column(c), from, to - from));
    }

    /** Adds a multiple of the first columns of one table to those of another. */
    public void add(Table target, double weight, Table source, int count) {
        columns(count, (c, from, to) -> add(target.column(c), weight, source.column(c), from, to));
    }

    /** Adds a multiple of one column to another, over one stretch. */
    public static void add(double[] sum, double weight, double[] term, int from, int to) {
        for (int row = from; row < to; row++) {
            sum[row] += weight * term[row];
        }
    }
}
