package org.ankh.ewald;

import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * Sums the potential, its derivatives and the force at one target site, from the source sites that {@link RealSpace}
 * passes with their radial functions B[n].
 *
 * <p>With r from source to target, let A[n] = q B[n] + (μ·r) B[n+1] + (r·Θr) B[n+2], V[n] = μ B[n+1] + 2Θr B[n+2] and
 * T[n] = 2Θ B[n+2]. Then φ = A[0], and its derivatives follow from ∇A[n] = V[n] − r A[n+1], ∇V[n] = T[n] − r V[n+1] and
 * ∇T[n] = −r T[n+1].
 */
final class TargetSiteSum {
    /** The number of radial functions B[n] that a force between quadrupoles needs. */
    static final int RADIAL = 6;

    private final MomentSet set;
    private final double[] moments;
    private final int site;
    private final int depth;
    private final boolean forces;
    private final double[] response = new double[MomentSet.RESPONSE];
    private final double[] virial = new double[9];

    private record Vector(double x, double y, double z) {
        double dot(Vector other) {
            return x * other.x + y * other.y + z * other.z;
        }

        Vector times(double factor) {
            return new Vector(factor * x, factor * y, factor * z);
        }

        Vector plus(double factor, Vector other) {
            return new Vector(x + factor * other.x, y + factor * other.y, z + factor * other.z);
        }

        void addTo(double[] sums, int at) {
            sums[at] += x;
            sums[at + 1] += y;
            sums[at + 2] += z;
        }
    }

    TargetSiteSum(MomentSet set, int site) {
        this.set = set;
        this.moments = set.moments();
        this.site = site;
        this.depth = set.depth();
        this.forces = set.output() == Output.FORCES;
    }

    void add(int source, double x, double y, double z, double[] b) {
        Vector r = new Vector(x, y, z);
        double q = set.charge(source);
        Vector mu = dipole(source);
        Vector thetaR = quadrupoleTimes(source, r);
        double muR = mu.dot(r);
        double rThetaR = thetaR.dot(r);
        double a1 = q * b[1] + muR * b[2] + rThetaR * b[3];
        Vector slope = mu.times(b[1]).plus(2 * b[2], thetaR).plus(-a1, r);
        response[0] += q * b[0] + muR * b[1] + rThetaR * b[2];
        slope.addTo(response, 1);
        if (depth < 2 && !forces) {
            return;
        }
        double a2 = q * b[2] + muR * b[3] + rThetaR * b[4];
        Vector v1 = mu.times(b[2]).plus(2 * b[3], thetaR);
        int theta = MomentSet.MOMENTS * source + 4;
        response[4] += 2 * b[2] * moments[theta] - 2 * x * v1.x + x * x * a2 - a1;
        response[5] += 2 * b[2] * moments[theta + 1] - 2 * y * v1.y + y * y * a2 - a1;
        response[6] += 2 * b[2] * moments[theta + 2] - 2 * z * v1.z + z * z * a2 - a1;
        response[7] += 2 * b[2] * moments[theta + 3] - x * v1.y - y * v1.x + x * y * a2;
        response[8] += 2 * b[2] * moments[theta + 4] - x * v1.z - z * v1.x + x * z * a2;
        response[9] += 2 * b[2] * moments[theta + 5] - y * v1.z - z * v1.y + y * z * a2;
        if (!forces) {
            return;
        }
        double a3 = q * b[3] + muR * b[4] + rThetaR * b[5];
        Vector v2 = mu.times(b[3]).plus(2 * b[4], thetaR);
        Vector ownMu = dipole(site);
        Vector ownThetaR = quadrupoleTimes(site, r);
        double ownMuR = ownMu.dot(r);
        double ownRThetaR = ownThetaR.dot(r);
        double along = ownMuR * a2 - ownMu.dot(v1) + 2 * ownThetaR.dot(v2) - ownRThetaR * a3;
        Vector gradient = slope.times(set.charge(site))
                .plus(along - 2 * b[3] * contraction(source), r)
                .plus(2, quadrupoleTimes(source, ownMu.times(b[2]).plus(-2 * b[3], ownThetaR)))
                .plus(-2, quadrupoleTimes(site, v1))
                .plus(-a1, ownMu)
                .plus(2 * a2, ownThetaR)
                .plus(-ownMuR, v1)
                .plus(ownRThetaR, v2);
        gradient.addTo(response, MomentSet.GRADIENT);
        r.times(gradient.x).addTo(virial, 0);
        r.times(gradient.y).addTo(virial, 3);
        r.times(gradient.z).addTo(virial, 6);
    }

    /** Adds the response to the set of moments, and this site's half of its pairs' energy and virial to the tally. */
    void finish(Tally tally) {
        set.addResponse(site, response);
        tally.addEnergy(set.energy(site, response) / 2);
        for (int c = 0; c < virial.length; c++) {
            tally.addVirial(c / 3, c % 3, virial[c] / 2);
        }
    }

    private Vector dipole(int of) {
        return new Vector(set.dipole(of, 0), set.dipole(of, 1), set.dipole(of, 2));
    }

    private Vector quadrupoleTimes(int of, Vector v) {
        int at = MomentSet.MOMENTS * of + 4;
        return new Vector(
                moments[at] * v.x + moments[at + 3] * v.y + moments[at + 4] * v.z,
                moments[at + 3] * v.x + moments[at + 1] * v.y + moments[at + 5] * v.z,
                moments[at + 4] * v.x + moments[at + 5] * v.y + moments[at + 2] * v.z);
    }

    /** The target's Θ : the source's Θ. */
    private double contraction(int source) {
        int own = MomentSet.MOMENTS * site + 4;
        int other = MomentSet.MOMENTS * source + 4;
        double sum = 0;
        for (int c = 0; c < 3; c++) {
            sum += moments[own + c] * moments[other + c] + 2 * moments[own + 3 + c] * moments[other + 3 + c];
        }
        return sum;
    }
}
