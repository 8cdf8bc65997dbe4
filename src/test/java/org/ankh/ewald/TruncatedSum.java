package org.ankh.ewald;

import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Ranks;
import org.apache.commons.numbers.gamma.Erfc;

/** The paper's truncated sum by brute force: erfc(ξr)/r over every pair in a cube of images, and the self energy. */
public record TruncatedSum(double xi, int images) {
    /** (−d/(r dr))ⁿ of the kernel, for n from 0 to 5. */
    public double[] radial(double r) {
        double[] b = new double[TargetSiteSum.RADIAL];
        b[0] = Erfc.value(xi * r) / r;
        for (int n = 1; n < b.length; n++) {
            double gaussian = Math.pow(2 * xi * xi, n) * Math.exp(-xi * xi * r * r) / (xi * Math.sqrt(Math.PI));
            b[n] = ((2 * n - 1) * b[n - 1] + gaussian) / (r * r);
        }
        return b;
    }

    /** Of quadrupolar sites at the positions as given, without wrapping them. */
    public double energy(Lattice lattice, Table positions, Table moments) {
        GatheredSites sites = new GatheredSites(Ranks.single(), Cell.OPEN, positions);
        MomentSet set = new MomentSet(Moments.QUADRUPOLES, Output.ENERGY, sites.gather(moments, 0, 10));
        Tally tally = new Tally();
        int side = 2 * images + 1;
        for (int i = 0; i < sites.count(); i++) {
            TargetSiteSum target = new TargetSiteSum(set, i);
            for (int image = 0; image < side * side * side; image++) {
                int u = image % side - images;
                int v = image / side % side - images;
                int w = image / side / side - images;
                for (int j = 0; j < sites.count(); j++) {
                    double x = sites.position(i, 0) - sites.position(j, 0) + lattice.cartesian(0, u, v, w);
                    double y = sites.position(i, 1) - sites.position(j, 1) + lattice.cartesian(1, u, v, w);
                    double z = sites.position(i, 2) - sites.position(j, 2) + lattice.cartesian(2, u, v, w);
                    if (j != i || u != 0 || v != 0 || w != 0) {
                        target.add(j, x, y, z, radial(Math.sqrt(x * x + y * y + z * z)));
                    }
                }
            }
            target.finish(tally);
            tally.addEnergy(selfEnergy(set, i));
        }
        return tally.energy();
    }

    private double selfEnergy(MomentSet set, int site) {
        double sum = Math.pow(set.charge(site), 2);
        for (int a = 0; a < 3; a++) {
            sum += 2 * xi * xi / 3 * Math.pow(set.dipole(site, a), 2);
            for (int b = 0; b < 3; b++) {
                sum += 8 * Math.pow(xi, 4) / 5 * Math.pow(set.quadrupole(site, a, b), 2);
            }
        }
        return -xi / Math.sqrt(Math.PI) * sum;
    }

    /** Each site shifted by fractions of the cell, and then wrapped into the cell centred on the origin. */
    public static Table wrapped(Lattice lattice, Table positions, double... shift) {
        Table wrapped = new Table(3, positions.rows());
        double[] f = new double[3];
        for (int row = 0; row < positions.rows(); row++) {
            for (int index = 0; index < 3; index++) {
                f[index] = shift[index]
                        + lattice.fraction(
                                index,
                                positions.column(0)[row],
                                positions.column(1)[row],
                                positions.column(2)[row]);
                f[index] -= Math.rint(f[index]);
            }
            for (int axis = 0; axis < 3; axis++) {
                wrapped.column(axis)[row] = lattice.cartesian(axis, f[0], f[1], f[2]);
            }
        }
        return wrapped;
    }
}
