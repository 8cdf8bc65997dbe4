package org.ankh.forcefield.topology;

/** A family of four scale factors, indexed from 0 by the separation of a pair. Pairs further apart have scale 1. */
public enum ScaleFamily {
    /** Point charges, by bonds. */
    CHARGE("chg-1%d-scale", 2, 0, 0, 1),
    /** Multipoles, by bonds. */
    MULTIPOLE("mpole-1%d-scale", 2, 0, 0, 1),
    /** The p field between polarization groups, by bonds. */
    POLAR("polar-1%d-scale", 2, 0, 0, 1),
    /** The p field within a group, by bonds. */
    POLAR_INTRA("polar-1%d-intra", 2, 0, 0, 0.5),
    /** The d field, by steps between groups. */
    DIRECT("direct-1%d-scale", 1, 0, 1, 1),
    /** Induced dipoles, by steps between groups. */
    MUTUAL("mutual-1%d-scale", 1, 1, 1, 1);

    /** The factors in a family. */
    public static final int COUNT = 4;

    private final String pattern;
    private final int firstNumber;
    private final double first;
    private final double second;
    private final double third;

    ScaleFamily(String pattern, int firstNumber, double first, double second, double third) {
        this.pattern = pattern;
        this.firstNumber = firstNumber;
        this.first = first;
        this.second = second;
        this.third = third;
    }

    /** Tinker's keyword for one factor. */
    public String keyword(int index) {
        return pattern.replace("%d", Integer.toString(firstNumber + index));
    }

    /** The default factors, followed by the 1 of all further pairs. */
    double[] defaults() {
        return new double[] {first, second, third, 1, 1};
    }
}
