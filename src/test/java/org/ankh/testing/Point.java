package org.ankh.testing;

import java.util.Random;
import org.ankh.model.Lattice;

/** A position or a direction, in Å. */
record Point(double x, double y, double z) {
    static final Point ORIGIN = new Point(0, 0, 0);
    static final Point X = new Point(1, 0, 0);
    static final Point Z = new Point(0, 0, 1);

    static Point gaussian(Random random, double deviation) {
        return new Point(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).times(deviation);
    }

    static Point at(Lattice lattice, double u, double v, double w) {
        return new Point(lattice.cartesian(0, u, v, w), lattice.cartesian(1, u, v, w), lattice.cartesian(2, u, v, w));
    }

    static Point polar(double radius, double degrees, double z) {
        return new Point(radius * Math.cos(Math.toRadians(degrees)), radius * Math.sin(Math.toRadians(degrees)), z);
    }

    double get(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    Point plus(Point other) {
        return new Point(x + other.x, y + other.y, z + other.z);
    }

    Point minus(Point other) {
        return new Point(x - other.x, y - other.y, z - other.z);
    }

    Point times(double factor) {
        return new Point(factor * x, factor * y, factor * z);
    }

    double dot(Point other) {
        return x * other.x + y * other.y + z * other.z;
    }

    double length() {
        return Math.sqrt(dot(this));
    }

    Point unit() {
        return times(1 / length());
    }

    /** Rodrigues' formula, about a unit axis through the origin. */
    Point rotated(Point axis, double cosine, double sine) {
        Point cross = new Point(axis.y * z - axis.z * y, axis.z * x - axis.x * z, axis.x * y - axis.y * x);
        return times(cosine).plus(cross.times(sine)).plus(axis.times(axis.dot(this) * (1 - cosine)));
    }

    /** The image of this vector whose fractional coordinates are at most ½. */
    Point wrapped(Lattice lattice) {
        return minus(at(
                lattice,
                Math.rint(lattice.fraction(0, x, y, z)),
                Math.rint(lattice.fraction(1, x, y, z)),
                Math.rint(lattice.fraction(2, x, y, z))));
    }
}
