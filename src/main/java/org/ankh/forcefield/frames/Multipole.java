package org.ankh.forcefield.frames;

import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.model.Moments;
import org.ankh.model.Vec;

/** The moments of one site, as in {@link Moments#QUADRUPOLES}. Mutable. */
final class Multipole {

    final Vec dipole = new Vec();
    double charge;
    double xx;
    double yy;
    double zz;
    double xy;
    double xz;
    double yz;

    /** An atom's local moments, without the quadrupole's trace. Those that the term lacks stay as they are. */
    void read(PermanentMoments term, int atom) {
        charge = term.moment(atom, 0);
        if (term.kind() != Moments.CHARGES) {
            dipole.set(term.moment(atom, 1), term.moment(atom, 2), term.moment(atom, 3));
        }
        if (term.kind() == Moments.QUADRUPOLES) {
            xx = term.moment(atom, Moments.QUADRUPOLE);
            yy = term.moment(atom, Moments.QUADRUPOLE + 1);
            zz = term.moment(atom, Moments.QUADRUPOLE + 2);
            xy = term.moment(atom, Moments.QUADRUPOLE + 3);
            xz = term.moment(atom, Moments.QUADRUPOLE + 4);
            yz = term.moment(atom, Moments.QUADRUPOLE + 5);
            double mean = (xx + yy + zz) * (1.0 / 3);
            xx -= mean;
            yy -= mean;
            zz -= mean;
        }
    }

    /** Into a row of the ten columns. */
    void write(double[][] columns, int row) {
        columns[0][row] = charge;
        columns[1][row] = dipole.x;
        columns[2][row] = dipole.y;
        columns[3][row] = dipole.z;
        columns[4][row] = xx;
        columns[5][row] = yy;
        columns[6][row] = zz;
        columns[7][row] = xy;
        columns[8][row] = xz;
        columns[9][row] = yz;
    }

    /** Whether a rotation about z changes nothing. */
    boolean axial() {
        return xx == yy && dipole.x == 0 && dipole.y == 0 && xy == 0 && xz == 0 && yz == 0;
    }

    /** Whether no rotation changes anything. */
    boolean isotropic() {
        return xx == zz && dipole.z == 0 && axial();
    }

    /** From the local frame with axes a, b, c to the global one: μ ← Rμ and Θ ← RΘRᵀ, with R = (a b c). */
    void rotate(Vec a, Vec b, Vec c) {
        Vec d = dipole;
        d.set(a.x * d.x + b.x * d.y + c.x * d.z, a.y * d.x + b.y * d.y + c.y * d.z, a.z * d.x + b.z * d.y + c.z * d.z);
        double xa = a.x * xx + b.x * xy + c.x * xz;
        double xb = a.x * xy + b.x * yy + c.x * yz;
        double xc = a.x * xz + b.x * yz + c.x * zz;
        double ya = a.y * xx + b.y * xy + c.y * xz;
        double yb = a.y * xy + b.y * yy + c.y * yz;
        double yc = a.y * xz + b.y * yz + c.y * zz;
        xx = xa * a.x + xb * b.x + xc * c.x;
        xy = xa * a.y + xb * b.y + xc * c.y;
        xz = xa * a.z + xb * b.z + xc * c.z;
        yy = ya * a.y + yb * b.y + yc * c.y;
        yz = ya * a.z + yb * b.z + yc * c.z;
        zz = -xx - yy;
    }
}
