package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.Polarization;

/**
 * Thole damping as what it takes away from the bare kernel: (1 − λ) Bn, with 1 − λ = P(s) exp(−s). Here s = a ρ³, or
 * aD ρ^1.5 for permanent fields if the force field says so, and ρ = r / (αi αk)^(1/6).
 */
final class Thole {
    /** Beyond this s a pair is undamped by definition. */
    private static final double LAST_EXPONENT = 50;

    private static final double MUTUAL_POWER = 3;
    private static final double DIRECT_POWER = 1.5;

    private final int species;
    private final boolean direct;

    /** By pair of species: s / r³ and s / r^1.5, infinite if undamped; and the square of the distance that matters. */
    private final double[] mutualRates;

    private final double[] directRates;
    private final double[] squaredReaches;
    private final double[] reaches;

    /** Damping is dropped where it changes a pair's field by a share below {@code negligible}. */
    Thole(Polarization polarization, double negligible) {
        species = polarization.speciesCount();
        direct = polarization.directDamping();
        mutualRates = new double[species * species];
        directRates = new double[species * species];
        squaredReaches = new double[species * species];
        reaches = new double[species];
        double mutualExponent = exponent(MUTUAL_POWER, negligible);
        double directExponent = direct ? exponent(DIRECT_POWER, negligible) : 0;
        for (int i = 0; i < species; i++) {
            for (int k = 0; k < species; k++) {
                double volume = Math.sqrt(polarization.polarizability(i) * polarization.polarizability(k));
                Damping damping = polarization.damping(i, k);
                int pair = pair(i, k);
                mutualRates[pair] = rate(damping.thole(), volume);
                directRates[pair] = rate(damping.direct(), Math.sqrt(volume));
                double root = directExponent / directRates[pair];
                double reach = Math.cbrt(Math.max(mutualExponent / mutualRates[pair], root * root));
                squaredReaches[pair] = reach * reach;
                reaches[i] = Math.max(reaches[i], reach);
            }
        }
    }

    private static double rate(double strength, double size) {
        return strength > 0 && size > 0 ? strength / size : Double.POSITIVE_INFINITY;
    }

    /** The s at which 1 − λ7, the largest factor of a field, has fallen to a value. */
    private static double exponent(double power, double value) {
        double s = 0;
        for (int step = 0; step < 8; step++) {
            s = Math.log(seventh(power, power * s) / value);
        }
        return Math.min(s, LAST_EXPONENT);
    }

    /** P7 in t = r ds/dr. The polynomials follow from P3 = 1 and λ(n+2) = λn − (r/n) dλn/dr. */
    private static double seventh(double power, double t) {
        return 1 + t * (8 - power + t) * (1.0 / 15);
    }

    int pair(int first, int second) {
        return first * species + second;
    }

    double squaredReach(int pair) {
        return squaredReaches[pair];
    }

    /** In Å, from one species to any. */
    double reach(int first) {
        return reaches[first];
    }

    double longestReach() {
        return Arrays.stream(reaches).max().orElse(0);
    }

    /** Sets what is lost from B1 to B4 of a bare kernel, between induced dipoles and for permanent fields. */
    void losses(int pair, double squaredDistance, Radial bare, Radial mutual, Radial permanent) {
        double cube = squaredDistance * squaredDistance * bare.b0;
        loss(MUTUAL_POWER, mutualRates[pair] * cube, bare, mutual);
        if (direct) {
            loss(DIRECT_POWER, directRates[pair] * Math.sqrt(cube), bare, permanent);
        } else {
            permanent.copy(mutual);
        }
    }

    private static void loss(double power, double exponent, Radial bare, Radial loss) {
        boolean damped = exponent < LAST_EXPONENT;
        double decay = damped ? Math.exp(-exponent) : 0;
        double t = damped ? power * exponent : 0;
        double seventh = seventh(power, t);
        double ninth = seventh + t * (seventh - power * (8 - power + 2 * t) * (1.0 / 15)) * (1.0 / 7);
        loss.b1 = decay * bare.b1;
        loss.b2 = decay * (1 + t * (1.0 / 3)) * bare.b2;
        loss.b3 = decay * seventh * bare.b3;
        loss.b4 = decay * ninth * bare.b4;
    }
}
