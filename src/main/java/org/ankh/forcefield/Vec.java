package org.ankh.forcefield;

import org.ankh.model.Table;

/** A mutable Cartesian vector, so that loops over atoms and pairs allocate nothing. */
final class Vec {
    double x;
    double y;
    double z;

    void set(double newX, double newY, double newZ) {
        x = newX;
        y = newY;
        z = newZ;
    }

    /** s a. */
    void set(double s, Vec a) {
        set(s * a.x, s * a.y, s * a.z);
    }

    /** s a + t b. */
    void set(double s, Vec a, double t, Vec b) {
        set(s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z);
    }

    /** Three columns of a row, starting at {@code column}. */
    void read(Table table, int column, int row) {
        set(table.column(column)[row], table.column(column + 1)[row], table.column(column + 2)[row]);
    }

    /** From the position in one row to that in another. */
    void between(Table positions, int from, int to) {
        double[] xs = positions.column(0);
        double[] ys = positions.column(1);
        double[] zs = positions.column(2);
        set(xs[to] - xs[from], ys[to] - ys[from], zs[to] - zs[from]);
    }

    void write(Table table, int column, int row) {
        table.column(column)[row] = x;
        table.column(column + 1)[row] = y;
        table.column(column + 2)[row] = z;
    }

    void addTo(Table table, int column, int row) {
        table.column(column)[row] += x;
        table.column(column + 1)[row] += y;
        table.column(column + 2)[row] += z;
    }

    void subtractFrom(Table table, int column, int row) {
        table.column(column)[row] -= x;
        table.column(column + 1)[row] -= y;
        table.column(column + 2)[row] -= z;
    }

    void add(double s, Vec a) {
        set(x + s * a.x, y + s * a.y, z + s * a.z);
    }

    /** Adds a × b. */
    void addCross(Vec a, Vec b) {
        set(x + a.y * b.z - a.z * b.y, y + a.z * b.x - a.x * b.z, z + a.x * b.y - a.y * b.x);
    }

    void scale(double s) {
        set(s * x, s * y, s * z);
    }

    void clear() {
        set(0, 0, 0);
    }

    double dot(Vec a) {
        return x * a.x + y * a.y + z * a.z;
    }

    double along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }
}
