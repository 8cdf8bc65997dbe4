package org.ankh.forcefield;

/** A kernel B0(r) and its derivatives B(n+1) = −(1/r) dBn/dr at one distance. Mutable. */
final class Radial {
    double b0;
    double b1;
    double b2;
    double b3;
    double b4;
    double b5;

    /** The kernel weight / r. */
    void coulomb(double squaredDistance, double weight) {
        double inverse2 = 1 / squaredDistance;
        b0 = weight * Math.sqrt(squaredDistance) * inverse2;
        b1 = inverse2 * b0;
        b2 = 3 * inverse2 * b1;
        b3 = 5 * inverse2 * b2;
        b4 = 7 * inverse2 * b3;
        b5 = 9 * inverse2 * b4;
    }

    void copy(Radial a) {
        b0 = a.b0;
        b1 = a.b1;
        b2 = a.b2;
        b3 = a.b3;
        b4 = a.b4;
        b5 = a.b5;
    }

    /** s a + t b. */
    void set(double s, Radial a, double t, Radial b) {
        b0 = s * a.b0 + t * b.b0;
        b1 = s * a.b1 + t * b.b1;
        b2 = s * a.b2 + t * b.b2;
        b3 = s * a.b3 + t * b.b3;
        b4 = s * a.b4 + t * b.b4;
        b5 = s * a.b5 + t * b.b5;
    }
}
