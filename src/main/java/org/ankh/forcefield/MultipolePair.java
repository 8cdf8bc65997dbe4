package org.ankh.forcefield;

import org.ankh.model.Table;

/**
 * The energy of two rows i and k of a table of moments under any radial kernel, and its derivatives at i. With
 * r = rk − ri, Pn = Bn qk − B(n+1) μk·r + B(n+2) r·Θk r and vn = Bn μk − 2 B(n+1) Θk r, it is
 * qi P0 + μi·(P1 r + v1) + Θi:(P2 r r + 2 r v2 + 2 B2 Θk).
 */
final class MultipolePair {
    /** Set by {@link #interact} if it is asked for them. */
    final Vec gradient = new Vec();

    final Vec torque = new Vec();

    private final MomentColumns m;

    MultipolePair(Table moments) {
        m = new MomentColumns(moments);
    }

    /** Returns the energy. This is one method so that its values stay in registers. */
    @SuppressWarnings("checkstyle:MethodLength")
    double interact(int i, int k, Vec r, Radial b, boolean derivatives) {
        double x = r.x;
        double y = r.y;
        double z = r.z;
        double ci = m.charge[i];
        double dix = m.x[i];
        double diy = m.y[i];
        double diz = m.z[i];
        double ixx = m.xx[i];
        double iyy = m.yy[i];
        double izz = -ixx - iyy;
        double ixy = m.xy[i];
        double ixz = m.xz[i];
        double iyz = m.yz[i];
        double qix = ixx * x + ixy * y + ixz * z;
        double qiy = ixy * x + iyy * y + iyz * z;
        double qiz = ixz * x + iyz * y + izz * z;
        double ck = m.charge[k];
        double dkx = m.x[k];
        double dky = m.y[k];
        double dkz = m.z[k];
        double kxx = m.xx[k];
        double kyy = m.yy[k];
        double kzz = -kxx - kyy;
        double kxy = m.xy[k];
        double kxz = m.xz[k];
        double kyz = m.yz[k];
        double qkx = kxx * x + kxy * y + kxz * z;
        double qky = kxy * x + kyy * y + kyz * z;
        double qkz = kxz * x + kyz * y + kzz * z;
        double dir = dix * x + diy * y + diz * z;
        double qir = qix * x + qiy * y + qiz * z;
        double dkr = dkx * x + dky * y + dkz * z;
        double qkr = qkx * x + qky * y + qkz * z;
        double both = ixx * kxx + iyy * kyy + izz * kzz + 2 * (ixy * kxy + ixz * kxz + iyz * kyz);
        double mixed = (dkx * qix + dky * qiy + dkz * qiz) - (dix * qkx + diy * qky + diz * qkz);
        double t0 = ci * ck;
        double t1 = ck * dir - ci * dkr + (dix * dkx + diy * dky + diz * dkz);
        double t2 = ci * qkr + ck * qir - dir * dkr + 2 * (mixed + both);
        double t3 = dir * qkr - dkr * qir - 4 * (qix * qkx + qiy * qky + qiz * qkz);
        double t4 = qir * qkr;
        double energy = (b.b0 * t0 + b.b1 * t1) + (b.b2 * t2 + b.b3 * t3) + b.b4 * t4;
        if (!derivatives) {
            return energy;
        }
        double p1 = b.b1 * ck - b.b2 * dkr + b.b3 * qkr;
        double p2 = b.b2 * ck - b.b3 * dkr + b.b4 * qkr;
        // s is dE/dμi, v is v2, u is Θi v2, and c is the sum of the cross products of the columns of Θk and Θi.
        double w = 2 * b.b2;
        double sx = p1 * x + b.b1 * dkx - w * qkx;
        double sy = p1 * y + b.b1 * dky - w * qky;
        double sz = p1 * z + b.b1 * dkz - w * qkz;
        double vx = b.b2 * dkx - 2 * b.b3 * qkx;
        double vy = b.b2 * dky - 2 * b.b3 * qky;
        double vz = b.b2 * dkz - 2 * b.b3 * qkz;
        double gx = p2 * x + vx;
        double gy = p2 * y + vy;
        double gz = p2 * z + vz;
        double ux = ixx * vx + ixy * vy + ixz * vz;
        double uy = ixy * vx + iyy * vy + iyz * vz;
        double uz = ixz * vx + iyz * vy + izz * vz;
        double cx = kxy * ixz - kxz * ixy + (kyy - kzz) * iyz - kyz * (iyy - izz);
        double cy = kyz * ixy - kxy * iyz + (kzz - kxx) * ixz - kxz * (izz - ixx);
        double cz = kxz * iyz - kyz * ixz + (kxx - kyy) * ixy - kxy * (ixx - iyy);
        torque.x = sy * diz - sz * diy + 2 * (gy * qiz - gz * qiy + (y * uz - z * uy) + w * cx);
        torque.y = sz * dix - sx * diz + 2 * (gz * qix - gx * qiz + (z * ux - x * uz) + w * cy);
        torque.z = sx * diy - sy * dix + 2 * (gx * qiy - gy * qix + (x * uy - y * ux) + w * cz);
        double along = (b.b1 * t0 + b.b2 * t1) + (b.b3 * t2 + b.b4 * t3) + b.b5 * t4;
        double o1 = b.b1 * ci + b.b2 * dir + b.b3 * qir;
        double o2 = b.b2 * ci + b.b3 * dir + b.b4 * qir;
        double ax = w * dix + 4 * b.b3 * qix;
        double ay = w * diy + 4 * b.b3 * qiy;
        double az = w * diz + 4 * b.b3 * qiz;
        gradient.x =
                along * x + o1 * dkx - p1 * dix - 2 * (o2 * qkx + p2 * qix + ux) + (kxx * ax + kxy * ay + kxz * az);
        gradient.y =
                along * y + o1 * dky - p1 * diy - 2 * (o2 * qky + p2 * qiy + uy) + (kxy * ax + kyy * ay + kyz * az);
        gradient.z =
                along * z + o1 * dkz - p1 * diz - 2 * (o2 * qkz + p2 * qiz + uz) + (kxz * ax + kyz * ay + kzz * az);
        return energy;
    }
}
