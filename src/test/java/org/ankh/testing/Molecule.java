package org.ankh.testing;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ankh.model.Moments;

/** A rigid molecule in space. Its bonds follow from the distances, and its atoms' multipoles from the bonds. */
record Molecule(List<Type> types, Point[] points) {
    private static final double LONGEST_BOND = 1.7;
    private static final double LONGEST_BOND_TO_HYDROGEN = 1.2;

    /**
     * A kind of atom. Each bond, along the unit vector u, adds dipole × u and quadrupole × (uu − I/3).
     *
     * @param radius half the distance of closest approach, in Å
     */
    record Type(double radius, double charge, double dipole, double quadrupole) {
        boolean hydrogen() {
            return radius < 1.3;
        }
    }

    int size() {
        return points.length;
    }

    Point centre() {
        Point sum = Point.ORIGIN;
        for (Point point : points) {
            sum = sum.plus(point);
        }
        return sum.times(1.0 / size());
    }

    /** The largest distance of an atom from the centre. */
    double extent() {
        Point centre = centre();
        return Arrays.stream(points)
                .mapToDouble(point -> point.minus(centre).length())
                .max()
                .orElseThrow();
    }

    Molecule moved(Point shift) {
        Point[] moved = new Point[size()];
        Arrays.setAll(moved, i -> points[i].plus(shift));
        return new Molecule(types, moved);
    }

    /** About a unit axis through the origin, in radians. */
    Molecule rotated(Point axis, double angle) {
        double cosine = Math.cos(angle);
        double sine = Math.sin(angle);
        Point[] rotated = new Point[size()];
        Arrays.setAll(rotated, i -> points[i].rotated(axis, cosine, sine));
        return new Molecule(types, rotated);
    }

    /** Turned about a random axis by an angle of this deviation, with its centre at a point. */
    Molecule tumbled(Random random, double deviation, Point centre) {
        return moved(centre().times(-1))
                .rotated(Point.gaussian(random, 1).unit(), deviation * random.nextGaussian())
                .moved(centre);
    }

    private boolean bonded(int i, int j) {
        boolean light = types.get(i).hydrogen() || types.get(j).hydrogen();
        return i != j && points[i].minus(points[j]).length() < (light ? LONGEST_BOND_TO_HYDROGEN : LONGEST_BOND);
    }

    /** Whether two different atoms are one or two bonds apart. */
    boolean excluded(int i, int j) {
        return bonded(i, j) || IntStream.range(0, size()).anyMatch(k -> bonded(i, k) && bonded(k, j));
    }

    /** An atom's row of {@link Moments#QUADRUPOLES}. */
    double[] moments(int atom) {
        Type type = types.get(atom);
        double[] row = new double[Moments.QUADRUPOLES.columns()];
        row[0] = type.charge();
        for (int other = 0; other < size(); other++) {
            if (bonded(atom, other)) {
                Point u = points[other].minus(points[atom]).unit();
                for (int a = 0; a < 3; a++) {
                    row[Moments.DIPOLE + a] += type.dipole() * u.get(a);
                    for (int b = a; b < 3; b++) {
                        row[Moments.QUADRUPOLE + Moments.symmetric(a, b)] +=
                                type.quadrupole() * (u.get(a) * u.get(b) - (a == b ? 1.0 / 3 : 0));
                    }
                }
            }
        }
        return row;
    }
}
