package org.ankh.testing;

import java.util.ArrayList;
import java.util.List;
import org.ankh.testing.Molecule.Type;

/** Molecules with textbook geometries, and moments of the sizes that AMOEBA and Amber use. */
final class Molecules {
    private static final double POLAR_HYDROGEN = 0.4;
    private static final double HYDROGEN = 1.2;
    private static final double HEAVY = 1.55;
    private static final double CARBON = 1.75;

    /** With the gas phase's dipole of 1.8 D. */
    static final Molecule WATER =
            water(new Type(HEAVY, -0.52, 0.062, 0.059), new Type(POLAR_HYDROGEN, 0.26, -0.031, 0.02));

    static final Molecule CHARGE_WATER = water(new Type(HEAVY, -0.834, 0, 0), new Type(POLAR_HYDROGEN, 0.417, 0, 0));

    /** With the measured quadrupole of −1.4 D·Å, and no other moment. */
    static final Molecule NITROGEN = new Builder()
            .add(new Type(1.65, 0, 0, -0.073), new Point(0, 0, -0.55), new Point(0, 0, 0.55))
            .build();

    static final Molecule METHANOL = new Builder()
            .add(new Type(CARBON, 0.05, 0.05, 0.03), Point.ORIGIN)
            .add(new Type(HEAVY, -0.41, 0.09, 0.06), new Point(0, 0, 1.42))
            .add(new Type(POLAR_HYDROGEN, 0.24, -0.02, 0.025), new Point(0.91, 0, 1.72))
            .ring(new Type(HYDROGEN, 0.04, -0.04, 0.006), 3, Point.polar(1.03, 60, -0.36))
            .build();

    static final Molecule BENZENE = new Builder()
            .ring(new Type(CARBON, -0.03, 0.04, 0.02), 6, new Point(1.39, 0, 0))
            .ring(new Type(HYDROGEN, 0.03, -0.09, 0.01), 6, new Point(2.47, 0, 0))
            .build();

    static final Molecule UREA = new Builder()
            .add(new Type(CARBON, 0.9, 0.1, 0.03), Point.ORIGIN)
            .add(new Type(HEAVY, -0.74, 0.08, 0.04), new Point(0, 0, 1.26))
            .ring(new Type(HEAVY, -0.4, 0.06, 0.07), 2, new Point(1.14, 0, -0.7))
            .ring(new Type(POLAR_HYDROGEN, 0.16, -0.07, 0.015), 2, new Point(2.02, 0, -0.21))
            .ring(new Type(POLAR_HYDROGEN, 0.16, -0.07, 0.015), 2, new Point(1.13, 0, -1.71))
            .build();

    /** Of charge −1. */
    static final Molecule PHOSPHATE = new Builder()
            .add(new Type(CARBON, 1.7, 0.05, 0.04), Point.ORIGIN)
            .ring(new Type(HEAVY, -0.9, -0.05, 0.04), 2, new Point(1.28, 0, 0.75))
            .ring(new Type(HEAVY, -0.45, 0.12, 0.05), 2, new Point(0, 1.25, -1))
            .build();

    /** A flat, saturated ring of five. */
    static final Molecule SUGAR = new Builder()
            .ring(new Type(CARBON, -0.12, 0.1, 0.04), 5, new Point(1.3, 0, 0))
            .ring(new Type(HYDROGEN, 0.06, -0.04, 0.008), 5, new Point(1.94, 0, 0.88))
            .ring(new Type(HYDROGEN, 0.06, -0.04, 0.008), 5, new Point(1.94, 0, -0.88))
            .build();

    /** A flat, polar ring of six, like uracil. */
    static final Molecule BASE = new Builder()
            .add(new Type(CARBON, 0.75, 0.1, 0.03), Point.polar(1.39, 0, 0), Point.polar(1.39, 120, 0))
            .add(new Type(HEAVY, -0.66, 0.06, 0.04), Point.polar(2.61, 0, 0), Point.polar(2.61, 120, 0))
            .add(new Type(HEAVY, -0.22, 0.08, 0.05), Point.polar(1.39, 60, 0), Point.polar(1.39, 300, 0))
            .add(new Type(POLAR_HYDROGEN, 0.15, -0.07, 0.015), Point.polar(2.4, 60, 0), Point.polar(2.4, 300, 0))
            .add(new Type(CARBON, -0.07, 0.08, 0.03), Point.polar(1.39, 180, 0), Point.polar(1.39, 240, 0))
            .add(new Type(HYDROGEN, 0.05, -0.08, 0.01), Point.polar(2.47, 180, 0), Point.polar(2.47, 240, 0))
            .build();

    /** The top of {@link #LIPID}. */
    static final double LIPID_LENGTH = 15.24;

    /** A zigzag chain up the z axis from the origin, ending in a zwitterion. */
    static final Molecule LIPID = lipid();

    private Molecules() {}

    static Molecule ion(double charge) {
        return new Builder().add(new Type(HEAVY, charge, 0, 0), Point.ORIGIN).build();
    }

    private static Molecule water(Type oxygen, Type hydrogen) {
        return new Builder()
                .add(oxygen, Point.ORIGIN)
                .ring(hydrogen, 2, new Point(0.757, 0, 0.586))
                .build();
    }

    private static Molecule lipid() {
        Builder builder = new Builder();
        double[] charges = {-0.12, -0.12, -0.12, -0.12, -0.12, -0.12, -0.12, -0.12, 0.1, -0.74, -0.12, -0.12, 0.28};
        for (int i = 0; i < charges.length; i++) {
            double side = i % 2 == 0 ? 1 : -1;
            double z = i * LIPID_LENGTH / (charges.length - 1);
            builder.add(new Type(CARBON, charges[i], 0.08, 0.03), new Point(0.43 * side, 0, z))
                    .add(
                            new Type(HYDROGEN, 0.06, -0.04, 0.008),
                            new Point(1.06 * side, 0.89, z),
                            new Point(1.06 * side, -0.89, z));
        }
        return builder.build();
    }

    private static final class Builder {
        private final List<Type> types = new ArrayList<>();
        private final List<Point> points = new ArrayList<>();

        Builder add(Type type, Point... places) {
            for (Point place : places) {
                types.add(type);
                points.add(place);
            }
            return this;
        }

        /** Atoms spaced evenly about the z axis. */
        Builder ring(Type type, int count, Point first) {
            for (int i = 0; i < count; i++) {
                double angle = 2 * Math.PI * i / count;
                add(type, first.rotated(Point.Z, Math.cos(angle), Math.sin(angle)));
            }
            return this;
        }

        Molecule build() {
            return new Molecule(List.copyOf(types), points.toArray(Point[]::new));
        }
    }
}
