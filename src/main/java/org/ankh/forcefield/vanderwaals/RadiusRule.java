package org.ankh.forcefield.vanderwaals;

/** The combining rules that give the distance of a pair's energy minimum, Rmin, from the radii of its atoms. */
enum RadiusRule {
    ARITHMETIC,
    GEOMETRIC,
    CUBIC_MEAN;

    double distance(double first, double second) {
        return switch (this) {
            case ARITHMETIC -> first + second;
            case GEOMETRIC -> 2 * Math.sqrt(first * second);
            case CUBIC_MEAN -> {
                double squares = first * first + second * second;
                yield squares == 0 ? 0 : 2 * (first * first * first + second * second * second) / squares;
            }
        };
    }
}
