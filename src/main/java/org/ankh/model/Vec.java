package org.ankh.model;

/** A mutable Cartesian vector, so that loops over atoms and pairs allocate nothing. */
public final class Vec {
    public double x;
    public double y;
    public double z;

    public void set(double newX, double newY, double newZ) {
        x = newX;
        y = newY;
        z = newZ;
    }

    /** s a. */
    public void set(double s, Vec a) {
        set(s * a.x, s * a.y, s * a.z);
    }

    /** s a + t b. */
    public void set(double s, Vec a, double t, Vec b) {
        set(s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z);
    }

    /** Three columns of a row, starting at {@code column}. */
    public void read(Table table, int column, int row) {
        set(table.column(column)[row], table.column(column + 1)[row], table.column(column + 2)[row]);
    }

    public void write(Table table, int column, int row) {
        table.column(column)[row] = x;
        table.column(column + 1)[row] = y;
        table.column(column + 2)[row] = z;
    }

    public void addTo(Table table, int column, int row) {
        table.column(column)[row] += x;
        table.column(column + 1)[row] += y;
        table.column(column + 2)[row] += z;
    }

    public void subtractFrom(Table table, int column, int row) {
        table.column(column)[row] -= x;
        table.column(column + 1)[row] -= y;
        table.column(column + 2)[row] -= z;
    }

    public void add(double s, Vec a) {
        set(x + s * a.x, y + s * a.y, z + s * a.z);
    }

    /** a × b. */
    public void setCross(Vec a, Vec b) {
        set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
    }

    public void scale(double s) {
        set(s * x, s * y, s * z);
    }

    public double dot(Vec a) {
        return x * a.x + y * a.y + z * a.z;
    }

    public double along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }
}
