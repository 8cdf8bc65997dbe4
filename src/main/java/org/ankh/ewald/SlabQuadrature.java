package org.ankh.ewald;

import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Ranks;

/**
 * Turns {@link EwaldSum} into Ewald's sum in two dimensions, for a slab. Each in-plane wave has an integral over the
 * wave number across the slab. The trapezoidal rule with the step 2π/H takes that integral to full precision, and has
 * the form of a bulk sum in a cell of height H. Only the uniform wave has a pole, for which the rule errs by the
 * polynomial (2π/V)(z² + H²/6). This class chooses H and subtracts that polynomial.
 */
final class SlabQuadrature {
    /** The rule errs by exp(−k (H − thickness)) for the in-plane wave number k. */
    private static final double DECAY = 32;

    private final double[] normal = new double[3];
    private final Cell bulk;
    private final double height;

    /** The height z of each of this rank's sites above the middle of the slab, in Å. */
    private final Table levels = new Table();

    /** Collective. */
    SlabQuadrature(Ranks ranks, Cell slab, Table positions) {
        Lattice lattice = slab.lattice().reduced();
        double[] extremes = {-Double.MAX_VALUE, -Double.MAX_VALUE};
        levels.resize(1, positions.rows());
        double[] z = levels.column(0);
        for (int row = 0; row < positions.rows(); row++) {
            z[row] = lattice.fraction(2, positions, row);
            extremes[0] = Math.max(extremes[0], -z[row]);
            extremes[1] = Math.max(extremes[1], z[row]);
        }
        ranks.max(extremes);
        for (int row = 0; row < positions.rows(); row++) {
            z[row] -= (extremes[1] - extremes[0]) / 2;
        }
        for (int axis = 0; axis < 3; axis++) {
            normal[axis] = lattice.vector(2, axis);
        }
        double longestWave = Math.max(lattice.height(0), lattice.height(1));
        height = Math.max(0, extremes[0] + extremes[1]) + DECAY * longestWave / (2 * Math.PI);
        bulk = Cell.of(lattice.scaled(1, 1, height));
    }

    /** The cell of height H, whose bulk Ewald sum is the trapezoidal rule. */
    Cell bulk() {
        return bulk;
    }

    Table levels() {
        return levels;
    }

    /** Adds the pole's term for the sites from {@code first} up to {@code end}, given the heights of all sites. */
    void add(MomentSet set, double[] z, int first, int end, Tally totals) {
        double charge = 0;
        double dipole = 0;
        double second = 0;
        for (int site = 0; site < z.length; site++) {
            double across = 0;
            for (int a = 0; a < 3; a++) {
                across += normal[a] * set.dipole(site, a);
                second += 2 * normal[a] * quadrupoleAcross(set, site, a);
            }
            charge += set.charge(site);
            dipole += set.charge(site) * z[site] + across;
            second += z[site] * (set.charge(site) * z[site] + 2 * across);
        }
        double factor = -2 * Math.PI / bulk.lattice().volume();
        for (int site = first; site < end; site++) {
            double potential = z[site] * (charge * z[site] - 2 * dipole) + second + charge * height * height / 6;
            double[] along = {factor * potential, 2 * factor * (charge * z[site] - dipole), 2 * factor * charge};
            double byHeight = factor * set.charge(site) * charge * height * height / 6;
            addSite(set, site, z[site], along, byHeight, totals);
        }
    }

    /**
     * Adds one site's response, energy and virial. {@code along} holds the potential and its first two derivatives
     * along the normal, and {@code byHeight} is the site's share of H dE/dH.
     */
    private void addSite(MomentSet set, int site, double z, double[] along, double byHeight, Tally totals) {
        double[] response = new double[MomentSet.RESPONSE];
        double slope = set.charge(site) * along[1];
        double[] turn = new double[3];
        double turnAcross = 0;
        response[0] = along[0];
        for (int a = 0; a < 3; a++) {
            response[Moments.DIPOLE + a] = along[1] * normal[a];
            for (int b = 0; b <= a; b++) {
                response[Moments.QUADRUPOLE + Moments.symmetric(a, b)] = along[2] * normal[a] * normal[b];
            }
            slope += set.dipole(site, a) * normal[a] * along[2];
            turn[a] = set.dipole(site, a) * along[1] + 2 * quadrupoleAcross(set, site, a) * along[2];
            turnAcross += turn[a] * normal[a];
        }
        for (int a = 0; a < 3; a++) {
            response[MomentSet.GRADIENT + a] = slope * normal[a];
        }
        set.addResponse(site, response);
        double energy = set.energy(site, response) / 2;
        totals.addEnergy(energy);
        // A strain changes the volume, stretches the levels and H, and turns the normal against the fixed moments.
        for (int i = 0; i < 9 && set.output() == Output.FORCES; i++) {
            double stretch = normal[i % 3] * (z * slope + turnAcross + byHeight) - turn[i % 3];
            totals.addVirial(i / 3, i % 3, normal[i / 3] * stretch - (i / 3 == i % 3 ? energy : 0));
        }
    }

    private double quadrupoleAcross(MomentSet set, int site, int a) {
        return set.quadrupole(site, a, 0) * normal[0]
                + set.quadrupole(site, a, 1) * normal[1]
                + set.quadrupole(site, a, 2) * normal[2];
    }
}
