package org.ankh.near;

import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Leaves;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * The near sum without tiles, half-shells or pair formulas. Each site collects the Cartesian derivatives of the
 * potential of its whole neighbourhood, from the Taylor recurrence of 1/r.
 */
final class BruteForce {
    private static final int ORDER = 5;

    /** The derivative that each column of moments applies; the off-diagonal columns count twice. */
    static final int[][] POWERS = {
        {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}
    };

    private final Sample sample;

    /** For each set of moments and each row: the ten fields, then the gradient. */
    private final double[][][] sums;

    private final Tally tally = new Tally();
    private long orderedPairs;

    private BruteForce(Sample sample) {
        this.sample = sample;
        this.sums = new double[Math.max(1, sample.kind().dipoleSets())]
                [sample.offsets().rows()][13];
    }

    static Sample.Outcome sum(Sample sample, Output output) {
        BruteForce sum = new BruteForce(sample);
        int reach = sample.leaves().reach();
        int side = 2 * reach + 1;
        for (int leaf = 0; leaf < sample.leaves().size(); leaf++) {
            for (int n = 0; n < side * side * side; n++) {
                sum.addLeaf(leaf, n % side - reach, n / side % side - reach, n / side / side - reach);
            }
        }
        Table results =
                new Table(output.columns(sample.kind()), sample.offsets().rows());
        for (int c = 0; c < results.columns(); c++) {
            for (int row = 0; row < results.rows(); row++) {
                results.column(c)[row] = sum.result(output, c, row);
            }
        }
        return new Sample.Outcome(results, sum.tally, sum.orderedPairs / 2);
    }

    private void addLeaf(int leaf, int dx, int dy, int dz) {
        Leaves leaves = sample.leaves();
        long key = leaves.grid().neighbour(leaves.key(leaf), dx, dy, dz);
        int other = key == Grid.OUTSIDE ? KeyIndex.ABSENT : leaves.find(key);
        for (int i = leaves.starts()[leaf]; other != KeyIndex.ABSENT && i < leaves.starts()[leaf + 1]; i++) {
            for (int j = leaves.starts()[other]; j < leaves.starts()[other + 1]; j++) {
                double[] r = new double[3];
                for (int axis = 0; axis < 3; axis++) {
                    double[] offsets = sample.offsets().column(axis);
                    r[axis] = offsets[i] - offsets[j] - sample.edges().cartesian(axis, dx, dy, dz);
                }
                if (i != j || dx != 0 || dy != 0 || dz != 0) {
                    addPair(i, j, r);
                }
            }
        }
    }

    private void addPair(int i, int j, double[] r) {
        orderedPairs++;
        double[][][] derivatives = derivatives(r);
        for (int set = 0; set < sums.length; set++) {
            for (int c = 0; c < POWERS.length; c++) {
                double weight = weight(set, i, c);
                double field = potential(derivatives, set, j, POWERS[c], POWERS[0]);
                sums[set][i][c] += field;
                tally.addEnergy(sample.kind().dipoleSets() == 0 ? weight * field / 2 : 0);
                for (int a = 0; a < 3; a++) {
                    double gradient = weight * potential(derivatives, set, j, POWERS[c], POWERS[1 + a]);
                    sums[set][i][10 + a] += gradient;
                    for (int b = 0; b < 3; b++) {
                        tally.addVirial(a, b, gradient * r[b] / 2);
                    }
                }
            }
        }
    }

    private double potential(double[][][] derivatives, int set, int source, int[] first, int[] second) {
        double sum = 0;
        for (int c = 0; c < POWERS.length; c++) {
            int[] p = POWERS[c];
            sum += (c >= 1 && c < 4 ? -1 : 1)
                    * weight(set, source, c)
                    * derivatives[p[0] + first[0] + second[0]][p[1] + first[1] + second[1]][
                            p[2] + first[2] + second[2]];
        }
        return sum;
    }

    private double weight(int set, int row, int c) {
        return (c >= 7 ? 2 : 1) * moment(set, row, c);
    }

    private double moment(int set, int row, int c) {
        if (sample.kind().dipoleSets() > 0) {
            return c >= 1 && c < 4 ? sample.moments().column(3 * set + c - 1)[row] : 0;
        }
        return c < sample.kind().columns() ? sample.moments().column(c)[row] : 0;
    }

    /** n r² D(k) = -(2n - 1) Σ k_a r_a D(k - e_a) - (n - 1) Σ k_a (k_a - 1) D(k - 2 e_a), for order n = |k|. */
    private static double[][][] derivatives(double[] r) {
        double r2 = r[0] * r[0] + r[1] * r[1] + r[2] * r[2];
        double[][][] d = new double[ORDER + 1][ORDER + 1][ORDER + 1];
        for (int x = 0; x <= ORDER; x++) {
            for (int y = 0; x + y <= ORDER; y++) {
                for (int z = 0; x + y + z <= ORDER; z++) {
                    int n = x + y + z;
                    double one = x * r[0] * at(d, x - 1, y, z)
                            + y * r[1] * at(d, x, y - 1, z)
                            + z * r[2] * at(d, x, y, z - 1);
                    double two = x * (x - 1) * at(d, x - 2, y, z)
                            + y * (y - 1) * at(d, x, y - 2, z)
                            + z * (z - 1) * at(d, x, y, z - 2);
                    d[x][y][z] = n == 0 ? 1 / Math.sqrt(r2) : -((2 * n - 1) * one + (n - 1) * two) / (n * r2);
                }
            }
        }
        return d;
    }

    private static double at(double[][][] d, int x, int y, int z) {
        return x < 0 || y < 0 || z < 0 ? 0 : d[x][y][z];
    }

    private double result(Output output, int c, int row) {
        if (output == Output.POTENTIAL_GRADIENT) {
            return sums[0][row][1 + c];
        }
        if (output == Output.FIELDS) {
            return sample.kind().dipoleSets() > 0 ? sums[c / 3][row][1 + c % 3] : sums[0][row][c];
        }
        return c < 3
                ? sums[0][row][10 + c]
                : twist(row, (c + 2) % 3, (c + 1) % 3) - twist(row, (c + 1) % 3, (c + 2) % 3);
    }

    /** μ_a ∂_b φ + 2 Θ_ak ∂_b ∂_k φ, whose antisymmetric part is the torque. */
    private double twist(int row, int a, int b) {
        double[] fields = sums[0][row];
        double sum = moment(0, row, 1 + a) * fields[1 + b];
        for (int k = 0; k < 3; k++) {
            sum += 2 * moment(0, row, 4 + Moments.symmetric(a, k)) * fields[4 + Moments.symmetric(b, k)];
        }
        return sum;
    }
}
