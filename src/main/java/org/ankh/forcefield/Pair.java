package org.ankh.forcefield;

/**
 * Two multipoles i and k as they act on each other's induced dipoles under any radial kernel, seen from i. The symbols
 * are those of {@link MultipolePair}.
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

    /** Adds the gradient at i of the potential of k, P1 r + v1, which is minus its field. */
    void addPotentialGradient(Radial b, Vec sum) {
        sum.add(fromOther(b.b1, b.b2, b.b3), r);
        sum.add(b.b1, other.dipole);
        sum.add(-2 * b.b2, qk);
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
        own.apply(ak, scratch);
        gradient.add(-2 * b.b2, scratch);
        load.push(gradient, r);
        scratch.set(b.b2, ak, -0.5 * b.b3 * akr, r);
        load.addSymmetric(r, scratch);
        load.slope.dipole.add(-b.b2 * akr, r);
        load.slope.dipole.add(b.b1, ak);
        addPotentialGradient(b, induced.slope);
    }

    private double fromOther(double first, double second, double third) {
        return first * other.charge - second * dkr + third * qkr;
    }

    private double fromOwn(double first, double second, double third) {
        return first * own.charge + second * dir + third * qir;
    }
}
