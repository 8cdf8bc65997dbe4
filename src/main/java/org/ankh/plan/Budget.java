package org.ankh.plan;

/**
 * The absolute errors that a plan may make, or that it has been found to make, without the Coulomb constant. A force
 * and a virial of infinity mean that only the energy is wanted.
 *
 * @param energy in e²/Å, for the whole system
 * @param force RMS over the sites of the length of the error, in e²/Å²
 * @param virial Frobenius norm in e²/Å
 */
public record Budget(double energy, double force, double virial) {
    /** Any error will do. */
    public static final Budget UNLIMITED =
            new Budget(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** No error at all. */
    public static final Budget NONE = new Budget(0, 0, 0);

    /** Whether per-site results are wanted. */
    public boolean perSite() {
        return Double.isFinite(force);
    }

    /** The largest ratio of one of these errors to its limit. */
    public double over(Budget limits) {
        return Math.max(
                ratio(energy, limits.energy), Math.max(ratio(force, limits.force), ratio(virial, limits.virial)));
    }

    private static double ratio(double error, double limit) {
        return error == 0 ? 0 : error / limit;
    }

    public Budget times(double factor) {
        return new Budget(energy * factor, force * factor, virial * factor);
    }

    /** These errors, with another's in place of those that are not wanted. */
    public Budget orElse(Budget other) {
        return perSite() ? this : new Budget(energy, other.force, other.virial);
    }

    public Budget min(Budget other) {
        return new Budget(Math.min(energy, other.energy), Math.min(force, other.force), Math.min(virial, other.virial));
    }

    /** These errors together with others of an independent origin. */
    public Budget with(Budget other) {
        return new Budget(
                Math.hypot(energy, other.energy), Math.hypot(force, other.force), Math.hypot(virial, other.virial));
    }

    /** The part of this budget that remains when errors of an independent origin have been spent. */
    Budget beside(Budget spent) {
        return new Budget(rest(energy, spent.energy), rest(force, spent.force), rest(virial, spent.virial));
    }

    private static double rest(double whole, double spent) {
        return spent == 0 ? whole : Math.sqrt(whole * whole - spent * spent);
    }

    /** Whether every error within this budget is within the other. */
    public boolean within(Budget other) {
        return energy <= other.energy && force <= other.force && virial <= other.virial;
    }
}
