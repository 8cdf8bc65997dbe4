package org.ankh.forcefield;

/**
 * The interaction of two multipoles i and k under any radial kernel, as seen from i. With r = rk − ri, the formulas
 * use Pn = Bn qk − B(n+1) μk·r + B(n+2) r·Θk r and vn = Bn μk − 2 B(n+1) Θk r.
 */
final class Pair {
    final Multipole own = new Multipole();
    final Multipole other = new Multipole();
    final Vec r = new Vec();

    /** Θi r and Θk r. */
    private final Vec qi = new Vec();

    private final Vec qk = new Vec();
    private final Vec gradient = new Vec();
    private final Vec scratch = new Vec();

    /** μi·r and r·Θi r, and the same for k. */
    private double dir;

    private double qir;
    private double dkr;
    private double qkr;

    /** Readies {@link #addPotentialGradient}, once {@link #other} and {@link #r} are set. */
    void contractOther() {
        other.apply(r, qk);
        dkr = other.dipole.dot(r);
        qkr = qk.dot(r);
    }

    /** Readies every formula, once the moments and {@link #r} are set. */
    void contract() {
        contractOther();
        own.apply(r, qi);
        dir = own.dipole.dot(r);
        qir = qi.dot(r);
    }

    double energy(Radial b) {
        return sum(b.b0, b.b1, b.b2, b.b3, b.b4);
    }

    private double sum(double b0, double b1, double b2, double b3, double b4) {
        double ci = own.charge;
        double ck = other.charge;
        double mixed = other.dipole.dot(qi) - own.dipole.dot(qk) + own.contract(other);
        return b0 * ci * ck
                + b1 * (ck * dir - ci * dkr + own.dipole.dot(other.dipole))
                + b2 * (ci * qkr + ck * qir - dir * dkr + 2 * mixed)
                + b3 * (dir * qkr - dkr * qir - 4 * qi.dot(qk))
                + b4 * qir * qkr;
    }

    /** Adds the gradient at i of the potential of k, P1 r + v1, which is minus its field. */
    void addPotentialGradient(Radial b, Vec sum) {
        sum.add(fromOther(b.b1, b.b2, b.b3), r);
        sum.add(b.b1, other.dipole);
        sum.add(-2 * b.b2, qk);
    }

    /** Adds the derivatives of {@link #energy} by the position and the moments of i. */
    void addLoad(Radial b, Load load) {
        double p2 = fromOther(b.b2, b.b3, b.b4);
        scratch.set(2 * b.b2, own.dipole, 4 * b.b3, qi);
        other.apply(scratch, gradient);
        gradient.add(sum(b.b1, b.b2, b.b3, b.b4, b.b5), r);
        gradient.add(fromOwn(b.b1, b.b2, b.b3), other.dipole);
        gradient.add(-2 * fromOwn(b.b2, b.b3, b.b4), qk);
        gradient.add(-fromOther(b.b1, b.b2, b.b3), own.dipole);
        gradient.add(-2 * p2, qi);
        scratch.set(b.b2, other.dipole, -2 * b.b3, qk);
        addQuadrupoleSlope(p2, load);
        load.addQuadrupole(2 * b.b2, other);
        addPotentialGradient(b, load.slope.dipole);
    }

    /** Adds the derivatives of the energy of each site's induced dipole in the field of the other's multipole. */
    void addInducedLoad(Radial b, InducedPair induced, Load load) {
        Vec ai = induced.own;
        Vec ak = induced.other;
        double air = ai.dot(r);
        double akr = ak.dot(r);
        double along = air * fromOther(b.b2, b.b3, b.b4)
                - akr * fromOwn(b.b2, b.b3, b.b4)
                + b.b2 * (ai.dot(other.dipole) + ak.dot(own.dipole))
                + 2 * b.b3 * (ak.dot(qi) - ai.dot(qk));
        other.apply(ai, scratch);
        gradient.set(along, r, 2 * b.b2, scratch);
        gradient.add(air * b.b2, other.dipole);
        gradient.add(-2 * air * b.b3, qk);
        gradient.add(-fromOther(b.b1, b.b2, b.b3), ai);
        gradient.add(fromOwn(b.b1, b.b2, b.b3), ak);
        gradient.add(akr * b.b2, own.dipole);
        gradient.add(2 * akr * b.b3, qi);
        scratch.set(b.b2 * ak.x, b.b2 * ak.y, b.b2 * ak.z);
        addQuadrupoleSlope(-b.b3 * akr, load);
        load.slope.dipole.add(-b.b2 * akr, r);
        load.slope.dipole.add(b.b1, ak);
        addPotentialGradient(b, induced.slope);
    }

    /** With v2 in {@code scratch}: completes the gradient by −2 Θi v2, and adds P2 r r + r v2 + v2 r to dE/dΘ. */
    private void addQuadrupoleSlope(double p2, Load load) {
        Vec v = scratch;
        gradient.x -= 2 * (own.xx * v.x + own.xy * v.y + own.xz * v.z);
        gradient.y -= 2 * (own.xy * v.x + own.yy * v.y + own.yz * v.z);
        gradient.z -= 2 * (own.xz * v.x + own.yz * v.y + own.zz * v.z);
        load.push(gradient, r);
        v.add(0.5 * p2, r);
        load.addSymmetric(r, v);
    }

    private double fromOther(double first, double second, double third) {
        return first * other.charge - second * dkr + third * qkr;
    }

    private double fromOwn(double first, double second, double third) {
        return first * own.charge + second * dir + third * qir;
    }
}
