package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.model.Table;

/**
 * The short-range pairs of one stretch of home atoms, and their dipole tensors. Scaled partners come first, in
 * the order of the topology. A tensor (B1, B2) gives the potential gradient B1 μ − B2 r (r·μ).
 */
final class PairBlock {
    private final int[] starts = new int[Loops.GRAIN + 1];
    private int[] partners = new int[0];

    /** For each pair r, then B1 and B2 of the scaled and damped tensor less the bare one. */
    private double[] exact = new double[0];

    /** For each pair r √B2 and B1 of the scaled and damped tensor, precise enough for a preconditioner. */
    private float[] rough = new float[0];

    private int size;

    void clear() {
        size = 0;
    }

    /** Appends a pair to the current atom, and returns its index. */
    int add(int partner, Vec r) {
        if (size == partners.length) {
            partners = Arrays.copyOf(partners, size + size / 8 + 2 * Loops.GRAIN);
            exact = Arrays.copyOf(exact, 5 * partners.length);
        }
        partners[size] = partner;
        exact[5 * size] = r.x;
        exact[5 * size + 1] = r.y;
        exact[5 * size + 2] = r.z;
        return size++;
    }

    void finishRow(int row) {
        starts[row % Loops.GRAIN + 1] = size;
    }

    /** Makes room for the tensors, once the last row is finished. */
    void finish() {
        if (rough.length < 4 * size) {
            rough = new float[4 * partners.length];
        }
    }

    int start(int row) {
        return starts[row % Loops.GRAIN];
    }

    int end(int row) {
        return starts[row % Loops.GRAIN + 1];
    }

    int partner(int pair) {
        return partners[pair];
    }

    void setPartner(int pair, int row) {
        partners[pair] = row;
    }

    void separation(int pair, Vec r) {
        r.set(exact[5 * pair], exact[5 * pair + 1], exact[5 * pair + 2]);
    }

    void setTensors(int pair, Radial bare, Radial correction) {
        exact[5 * pair + 3] = correction.b1;
        exact[5 * pair + 4] = correction.b2;
        float root = (float) Math.sqrt(Math.max(0, bare.b2 + correction.b2));
        for (int axis = 0; axis < 3; axis++) {
            rough[4 * pair + axis] = (float) exact[5 * pair + axis] * root;
        }
        rough[4 * pair + 3] = (float) (bare.b1 + correction.b1);
    }

    /** Adds the correction to the potential gradients of a pair of dipole sets. */
    void addCorrection(Table dipoles, Table gradients, int from, int to) {
        Vec r = new Vec();
        Vec d = new Vec();
        Vec p = new Vec();
        Vec sumD = new Vec();
        Vec sumP = new Vec();
        for (int row = from; row < to; row++) {
            sumD.clear();
            sumP.clear();
            for (int pair = start(row), end = end(row); pair < end; pair++) {
                separation(pair, r);
                d.read(dipoles, 0, partners[pair]);
                p.read(dipoles, 3, partners[pair]);
                sumD.add(exact[5 * pair + 3], d);
                sumD.add(-exact[5 * pair + 4] * r.dot(d), r);
                sumP.add(exact[5 * pair + 3], p);
                sumP.add(-exact[5 * pair + 4] * r.dot(p), r);
            }
            sumD.addTo(gradients, 0, row);
            sumP.addTo(gradients, 3, row);
        }
    }

    /** Writes the approximate short-range fields of a pair of dipole sets. */
    void roughFields(Table dipoles, Table fields, int from, int to) {
        double[] dx = dipoles.column(0);
        double[] dy = dipoles.column(1);
        double[] dz = dipoles.column(2);
        double[] px = dipoles.column(3);
        double[] py = dipoles.column(4);
        double[] pz = dipoles.column(5);
        for (int row = from; row < to; row++) {
            double ax = 0;
            double ay = 0;
            double az = 0;
            double bx = 0;
            double by = 0;
            double bz = 0;
            for (int pair = start(row), end = end(row); pair < end; pair++) {
                int k = partners[pair];
                double x = rough[4 * pair];
                double y = rough[4 * pair + 1];
                double z = rough[4 * pair + 2];
                double b1 = rough[4 * pair + 3];
                double a = x * dx[k] + y * dy[k] + z * dz[k];
                double b = x * px[k] + y * py[k] + z * pz[k];
                ax += a * x - b1 * dx[k];
                ay += a * y - b1 * dy[k];
                az += a * z - b1 * dz[k];
                bx += b * x - b1 * px[k];
                by += b * y - b1 * py[k];
                bz += b * z - b1 * pz[k];
            }
            fields.column(0)[row] = ax;
            fields.column(1)[row] = ay;
            fields.column(2)[row] = az;
            fields.column(3)[row] = bx;
            fields.column(4)[row] = by;
            fields.column(5)[row] = bz;
        }
    }
}
