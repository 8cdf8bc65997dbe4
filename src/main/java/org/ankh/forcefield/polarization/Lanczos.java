package org.ankh.forcefield.polarization;

/**
 * The tridiagonal matrix that conjugate gradients build, whose eigenvalues approach those of the dipole equations.
 * {@link DipoleSolver} estimates its remaining error from the smallest.
 */
final class Lanczos {
    private static final int BISECTIONS = 30;

    private final double[] diagonal;
    private final double[] squaredCouplings;
    private int size;
    private double lastStep;

    Lanczos(int capacity) {
        diagonal = new double[capacity];
        squaredCouplings = new double[capacity];
    }

    void clear() {
        size = 0;
    }

    /** Takes an iteration's step length, and the share of the previous direction in its own. */
    void add(double step, double carry) {
        diagonal[size] = 1 / step + (size > 0 ? carry / lastStep : 0);
        squaredCouplings[size] = size > 0 ? carry / (lastStep * lastStep) : 0;
        lastStep = step;
        size++;
    }

    /** The smallest eigenvalue, or 1 if it is larger. */
    double smallestEigenvalue() {
        double low = 0;
        double high = 1;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = 0.5 * (low + high);
            if (allAbove(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /** Sturm's test: the shifted matrix is positive definite if every pivot is positive. */
    private boolean allAbove(double shift) {
        double pivot = 1;
        for (int i = 0; i < size && pivot > 0; i++) {
            pivot = diagonal[i] - shift - squaredCouplings[i] / pivot;
        }
        return pivot > 0;
    }
}
