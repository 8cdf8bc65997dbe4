package org.ankh.model;

import java.util.Arrays;

/** Three independent vectors in Å: the edges of a periodic cell or of a grid cell. Immutable. */
public final class Lattice {
    private static final double FLAT = 1e-9;

    private final double[] vectors;
    private final double[] duals = new double[9];
    private final double volume;

    /** From ax, ay, az, bx, by, bz, cx, cy, cz. */
    public Lattice(double... components) {
        if (components.length != 9) {
            throw new InputException("a cell needs 9 components, not " + components.length);
        }
        vectors = components.clone();
        for (int i = 0; i < 3; i++) {
            int j = 3 * ((i + 1) % 3);
            int k = 3 * ((i + 2) % 3);
            for (int a = 0; a < 3; a++) {
                int b = (a + 1) % 3;
                int c = (a + 2) % 3;
                duals[3 * i + a] = vectors[j + b] * vectors[k + c] - vectors[j + c] * vectors[k + b];
            }
        }
        double determinant = vectors[0] * duals[0] + vectors[1] * duals[1] + vectors[2] * duals[2];
        volume = Math.abs(determinant);
        if (!Double.isFinite(volume) || volume <= FLAT * length(0) * length(1) * length(2)) {
            throw new InputException("the cell is flat or not finite: its vectors span no volume");
        }
        for (int i = 0; i < 9; i++) {
            duals[i] /= determinant;
        }
    }

    /** A rectangular lattice. */
    public static Lattice box(double a, double b, double c) {
        return new Lattice(a, 0, 0, 0, b, 0, 0, 0, c);
    }

    /** Cartesian component {@code axis} of vector {@code index}. */
    public double vector(int index, int axis) {
        return vectors[3 * index + axis];
    }

    /** The components of the first vectors, in a new array. */
    public double[] components(int count) {
        return Arrays.copyOf(vectors, 3 * count);
    }

    /**
     * Cartesian component {@code axis} of the dual vector whose product with r is fractional coordinate {@code index}.
     */
    public double dual(int index, int axis) {
        return duals[3 * index + axis];
    }

    /** Fractional coordinate {@code index} of a point. */
    public double fraction(int index, double x, double y, double z) {
        return duals[3 * index] * x + duals[3 * index + 1] * y + duals[3 * index + 2] * z;
    }

    /** The same for a row of x, y, z columns. */
    public double fraction(int index, Table points, int row) {
        return fraction(index, points.column(0)[row], points.column(1)[row], points.column(2)[row]);
    }

    /** Cartesian coordinate {@code axis} of the point with fractional coordinates u, v, w. */
    public double cartesian(int axis, double u, double v, double w) {
        return vectors[axis] * u + vectors[3 + axis] * v + vectors[6 + axis] * w;
    }

    /** The distance from the origin of the point with fractional coordinates u, v, w. */
    public double distance(double u, double v, double w) {
        double x = cartesian(0, u, v, w);
        double y = cartesian(1, u, v, w);
        double z = cartesian(2, u, v, w);
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** The scalar product of two of the vectors. */
    public double metric(int i, int j) {
        return vector(i, 0) * vector(j, 0) + vector(i, 1) * vector(j, 1) + vector(i, 2) * vector(j, 2);
    }

    public double length(int index) {
        return Math.sqrt(metric(index, index));
    }

    /** The length of the longest vector. */
    public double longest() {
        return Math.max(length(0), Math.max(length(1), length(2)));
    }

    /** The distance between the two faces that vector {@code index} joins. */
    public double height(int index) {
        return 1 / Math.sqrt(fraction(index, dual(index, 0), dual(index, 1), dual(index, 2)));
    }

    public double volume() {
        return volume;
    }

    /** About the largest relative change of a length or an angle that leads to another lattice, rotation aside. */
    public double strainTo(Lattice other) {
        double strain = 0;
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j <= i; j++) {
                strain = Math.max(strain, Math.abs(other.metric(i, j) - metric(i, j)) / (2 * length(i) * length(j)));
            }
        }
        return strain;
    }

    /** Each vector times its own factor. */
    public Lattice scaled(double a, double b, double c) {
        return combined(new double[] {a, 0, 0, 0, b, 0, 0, 0, c});
    }

    /** The lattice whose vector i is the sum over j of {@code weights[3 * i + j]} times vector j. */
    public Lattice combined(double[] weights) {
        double[] result = new double[9];
        for (int i = 0; i < 9; i += 3) {
            for (int axis = 0; axis < 3; axis++) {
                result[i + axis] = cartesian(axis, weights[i], weights[i + 1], weights[i + 2]);
            }
        }
        return new Lattice(result);
    }

    /** The same points described by the shortest vectors (a Minkowski-reduced basis). */
    public Lattice reduced() {
        return combined(reduction());
    }

    /** The whole-number weights for {@link #combined} that give the shortest vectors. */
    public double[] reduction() {
        double[] weights = {1, 0, 0, 0, 1, 0, 0, 0, 1};
        boolean shortened = true;
        while (shortened) {
            shortened = false;
            for (int i = 0; i < 3; i++) {
                shortened |= combined(weights).shorten(i, weights);
            }
        }
        return weights;
    }

    private boolean shorten(int i, double[] weights) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        double[][] moves = {
            {Math.rint(metric(i, j) / metric(j, j)), 0},
            {0, Math.rint(metric(i, k) / metric(k, k))},
            {1, 1},
            {1, -1},
            {-1, 1},
            {-1, -1}
        };
        for (double[] move : moves) {
            double squared = 0;
            for (int axis = 0; axis < 3; axis++) {
                double component = vector(i, axis) - move[0] * vector(j, axis) - move[1] * vector(k, axis);
                squared += component * component;
            }
            if (squared < metric(i, i) * (1 - 1e-9)) {
                for (int c = 0; c < 3; c++) {
                    weights[3 * i + c] -= move[0] * weights[3 * j + c] + move[1] * weights[3 * k + c];
                }
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Lattice that && Arrays.equals(vectors, that.vectors);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(vectors);
    }

    @Override
    public String toString() {
        return Arrays.toString(vectors);
    }
}
