package org.ankh.kernel;

/**
 * The tables of a short discrete Fourier transform, which {@link RealArray#transform} applies: out[j] = Σ (cos[j][i] −
 * i sin[j][i]) in[i]. Inputs and outputs may differ in number, and both indices count from their middle. The cosines
 * are then even and the sines odd in each index, so a quarter of each table and of the work suffices.
 */
public final class CentredDft {
    final int inputs;
    final int outputs;

    /** For each i below this number, input i is added to and subtracted from input {@code inputs - 1 - i}. */
    final int folds;

    /** For each j below this number, output j is computed together with output {@code outputs - 1 - j}. */
    final int pairs;

    /**
     * The cosine and the sine for each pair of outputs and each fold of inputs. Two pairs are interleaved, as [j /
     * 2][i][j % 2]. If the number of pairs is odd, the last pair is stored twice.
     */
    final double[] doubles;

    final float[] floats;

    private final double[][] cos;
    private final double[][] sin;

    /** From full tables of outputs × inputs. */
    public CentredDft(double[][] cos, double[][] sin) {
        this.cos = cos.clone();
        this.sin = sin.clone();
        outputs = cos.length;
        inputs = cos[0].length;
        folds = (inputs + 1) / 2;
        pairs = (outputs + 1) / 2;
        doubles = new double[(pairs + 1) / 2 * 4 * folds];
        for (int at = 0; at < doubles.length; at += 2) {
            int i = at / 4 % folds;
            int j = Math.min(pairs - 1, at / 4 / folds * 2 + at / 2 % 2);
            boolean middleInput = 2 * i + 1 == inputs;
            doubles[at] = middleInput ? cos[j][i] / 2 : cos[j][i];
            doubles[at + 1] = 2 * j + 1 == outputs ? 0 : sin[j][i];
        }
        floats = new float[doubles.length];
        for (int at = 0; at < floats.length; at++) {
            floats[at] = (float) doubles[at];
        }
    }

    /** The conjugate transpose. */
    public CentredDft adjoint() {
        double[][] otherCos = new double[inputs][outputs];
        double[][] otherSin = new double[inputs][outputs];
        for (int j = 0; j < outputs; j++) {
            for (int i = 0; i < inputs; i++) {
                otherCos[i][j] = cos[j][i];
                otherSin[i][j] = -sin[j][i];
            }
        }
        return new CentredDft(otherCos, otherSin);
    }

    /** The transform with the factors exp(−i × angle × j × i). */
    public static CentredDft of(int inputs, int outputs, double angle) {
        return new CentredDft(wave(inputs, outputs, angle, false), wave(inputs, outputs, angle, true));
    }

    /** The cosines or sines of angle × j × i, as a table of outputs × inputs. */
    public static double[][] wave(int inputs, int outputs, double angle, boolean sine) {
        double[][] wave = new double[outputs][inputs];
        for (int j = 0; j < outputs; j++) {
            for (int i = 0; i < inputs; i++) {
                double phase = angle * (j - (outputs - 1) / 2.0) * (i - (inputs - 1) / 2.0);
                wave[j][i] = sine ? StrictMath.sin(phase) : StrictMath.cos(phase);
            }
        }
        return wave;
    }
}
