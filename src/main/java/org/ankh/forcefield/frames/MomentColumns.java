package org.ankh.forcefield.frames;

import org.ankh.model.Moments;
import org.ankh.model.Table;

/** The arrays of a table with all the columns of a {@link Multipole}, by name. Valid until the table is resized. */
final class MomentColumns {
    final double[] charge;
    final double[] x;
    final double[] y;
    final double[] z;
    final double[] xx;
    final double[] yy;
    final double[] zz;
    final double[] xy;
    final double[] xz;
    final double[] yz;

    MomentColumns(Table moments) {
        charge = moments.column(0);
        x = moments.column(Moments.DIPOLE);
        y = moments.column(Moments.DIPOLE + 1);
        z = moments.column(Moments.DIPOLE + 2);
        xx = moments.column(Moments.QUADRUPOLE);
        yy = moments.column(Moments.QUADRUPOLE + 1);
        zz = moments.column(Moments.QUADRUPOLE + 2);
        xy = moments.column(Moments.QUADRUPOLE + 3);
        xz = moments.column(Moments.QUADRUPOLE + 4);
        yz = moments.column(Moments.QUADRUPOLE + 5);
    }

    void write(int row, Multipole site) {
        charge[row] = site.charge;
        x[row] = site.dipole.x;
        y[row] = site.dipole.y;
        z[row] = site.dipole.z;
        xx[row] = site.xx;
        yy[row] = site.yy;
        zz[row] = site.zz;
        xy[row] = site.xy;
        xz[row] = site.xz;
        yz[row] = site.yz;
    }
}
