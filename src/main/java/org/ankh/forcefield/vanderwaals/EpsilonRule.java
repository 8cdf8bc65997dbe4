package org.ankh.forcefield.vanderwaals;

/** The combining rules that give the depth of a pair's energy well from those of its atoms. */
enum EpsilonRule {
    GEOMETRIC,
    ARITHMETIC,
    HARMONIC,
    /** Halgren's harmonic mean of the harmonic and the geometric mean. */
    HHG,
    /** Waldman and Hagler's, which depends on the radii too. */
    W_H;

    double epsilon(double first, double second, double firstRadius, double secondRadius) {
        double geometric = Math.sqrt(first * second);
        if (geometric == 0 && this != ARITHMETIC) {
            return 0;
        }
        return switch (this) {
            case GEOMETRIC -> geometric;
            case ARITHMETIC -> 0.5 * (first + second);
            case HARMONIC -> 2 * first * second / (first + second);
            case HHG -> 4 * first * second / (first + second + 2 * geometric);
            case W_H -> {
                double a = firstRadius * firstRadius * firstRadius;
                double b = secondRadius * secondRadius * secondRadius;
                yield a * b == 0 ? 0 : 2 * geometric * a * b / (a * a + b * b);
            }
        };
    }
}
