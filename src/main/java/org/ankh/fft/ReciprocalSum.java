package org.ankh.fft;

import java.util.Arrays;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;

/**
 * The reciprocal-space part of the exact Coulomb kernel, with the neutralising background, which {@link
 * SpectrumBuilder} adds to the spectrum. A cell frequency collects all the plane waves that have the same phase from
 * cell to cell, its <em>aliases</em>. A plane wave's transform over the differences between nodes is a product of three
 * Dirichlet kernels. An instance serves one thread.
 */
final class ReciprocalSum {
    private final Lattice edges;
    private final double alpha;
    private final double cutoff;
    private final FourierAxis[] axes;
    private final int period;
    private final boolean strain;

    /** The period across a slab in Å, or 0 if all axes are periodic. */
    private final double across;

    private final int[] aliases = new int[3];

    /** For each axis and frequency, the matrix of aliases × node frequencies. */
    private final double[][][] dirichlet = new double[3][][];

    private final double[] waves;
    private final double[] cube;
    private final double[] direction = new double[3];
    private final TensorProduct tensors;
    private final Dense dense;

    ReciprocalSum(CoulombKernel realPart, FourierAxis[] axes, EquispacedNodes nodes, boolean strain, Dense dense) {
        edges = realPart.edges();
        alpha = realPart.alpha();
        cutoff = waveCutoff(realPart);
        this.axes = axes.clone();
        this.strain = strain;
        this.dense = dense;
        period = nodes.period();
        across = realPart.limits().periodic(2) ? 0 : axes[2].period() * edges.height(2);
        for (int a = 0; a < 3; a++) {
            int axis = a;
            aliases[a] = aliases(realPart, a);
            dirichlet[a] = new double[axes[a].frequencies()][];
            Arrays.setAll(dirichlet[a], i -> dirichlet(axis, i - axes[axis].half(), nodes));
        }
        waves = new double[(strain ? 6 : 1) * aliases[0] * aliases[1] * aliases[2]];
        cube = new double[period * period * period];
        tensors = new TensorProduct(dense);
    }

    /** The wave number at which the Gaussian is as small as at the real part's cutoff. */
    private static double waveCutoff(CoulombKernel realPart) {
        return 2 * realPart.alpha() * realPart.alpha() * realPart.cutoff();
    }

    /** How many waves along an axis share a cell frequency. */
    static int aliases(CoulombKernel realPart, int axis) {
        return 2 * (int) (waveCutoff(realPart) * realPart.edges().length(axis) / (2 * Math.PI) + 0.5) + 1;
    }

    /** The phase of an alias from cell to cell. */
    private double phase(int axis, int frequency, int alias) {
        int turns = alias - aliases[axis] / 2;
        return axes[axis].angle() * frequency + 2 * Math.PI * turns;
    }

    private double[] dirichlet(int axis, int frequency, EquispacedNodes nodes) {
        double[] matrix = new double[aliases[axis] * period];
        for (int i = 0; i < matrix.length; i++) {
            int nodeFrequency = i % period - (nodes.order() - 1);
            double angle = phase(axis, frequency, i / period) * nodes.spacing() - 2 * Math.PI * nodeFrequency / period;
            double half = Math.IEEEremainder(angle, 2 * Math.PI) / 2;
            matrix[i] = Math.abs(half) < 1e-12 ? period : StrictMath.sin(period * half) / StrictMath.sin(half);
        }
        return matrix;
    }

    /** Adds the spectrum of one cell frequency. */
    void addTo(int kx, int ky, int kz, double[] spectrum, int at) {
        int count = aliases[0] * aliases[1] * aliases[2];
        Arrays.fill(waves, 0);
        for (int a = 0, wave = 0; a < aliases[0]; a++) {
            for (int b = 0; b < aliases[1]; b++) {
                for (int c = 0; c < aliases[2]; c++) {
                    setWave(wave++, count, phase(0, kx, a), phase(1, ky, b), phase(2, kz, c));
                }
            }
        }
        for (int part = 0; part < waves.length / count; part++) {
            tensors.transform(
                    waves,
                    part * count,
                    dirichlet[0][kx + axes[0].half()],
                    dirichlet[1][ky + axes[1].half()],
                    dirichlet[2][kz + axes[2].half()],
                    period,
                    cube,
                    0);
            dense.addScaled(cube.length, 1 / edges.volume(), cube, 0, spectrum, at + part * cube.length);
        }
    }

    /**
     * Stores a wave's weight, which is 4π exp(−q²/4α²)/q², or at q = 0 the background's −π/α². For the virial it stores
     * the six derivatives of weight/volume by strain instead.
     */
    private void setWave(int wave, int count, double u, double v, double w) {
        double x = edges.dual(0, 0) * u + edges.dual(1, 0) * v + edges.dual(2, 0) * w;
        double y = edges.dual(0, 1) * u + edges.dual(1, 1) * v + edges.dual(2, 1) * w;
        double z = edges.dual(0, 2) * u + edges.dual(1, 2) * v + edges.dual(2, 2) * w;
        double squared = x * x + y * y + z * z;
        if (squared > cutoff * cutoff) {
            return;
        }
        double damping = 1 / (4 * alpha * alpha);
        double weight = 4 * Math.PI * (squared == 0 ? -damping : StrictMath.exp(-squared * damping) / squared);
        waves[wave] = weight;
        if (strain) {
            double slope = squared == 0 ? 0 : 2 * (1 / squared + damping);
            for (int i = 0; i < 3; i++) {
                direction[i] = edges.fraction(i, x, y, z);
                for (int j = 0; j <= i; j++) {
                    double identity = edges.fraction(i, edges.dual(j, 0), edges.dual(j, 1), edges.dual(j, 2));
                    waves[Moments.symmetric(i, j) * count + wave] =
                            weight * (slope * direction[i] * direction[j] - identity);
                }
            }
        }
        if (across > 0) {
            confine(wave, count, w, squared, weight);
        }
    }

    /**
     * Turns a wave of the bulk sum into one of the two-dimensional Green's function, cut off at half the period H
     * across the slab, which no two nodes reach. The factor is 1 − (−1)^m exp(−kH/2) for in-plane wave number k and m
     * turns across, and the mean of −2π|z| takes the place of the background. The third edge is along the normal.
     */
    private void confine(int wave, int count, double phase, double squared, double weight) {
        double edge = edges.length(2);
        double normal = phase / edge;
        double sign = Math.rint(phase * axes[2].period() / (2 * Math.PI)) % 2 == 0 ? 1 : -1;
        double inPlane = squared - normal * normal < 1e-12 * squared ? 0 : Math.sqrt(squared - normal * normal);
        double image = sign * StrictMath.exp(-inPlane * across / 2);
        if (!strain) {
            waves[wave] = squared == 0 ? -Math.PI * across * across / 2 : weight * (1 - image);
            return;
        }
        double factor = squared == 0 ? -Math.PI * across * across / 2 / weight : 1 - image;
        for (int part = 0; part < 6; part++) {
            waves[part * count + wave] *= factor;
        }
        if (squared == 0) {
            waves[Moments.symmetric(2, 2) * count + wave] += 2 * factor * weight / (edge * edge);
        } else if (inPlane > 0) {
            double change = weight * image * across / (2 * inPlane);
            for (int i = 0; i < 3; i++) {
                for (int j = 0; j <= i; j++) {
                    waves[Moments.symmetric(i, j) * count + wave] +=
                            change * (j < 2 ? -direction[i] * direction[j] : inPlane * inPlane / (edge * edge));
                }
            }
        }
    }
}
