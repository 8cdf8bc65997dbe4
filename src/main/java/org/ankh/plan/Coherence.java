package org.ankh.plan;

/**
 * How many times larger the errors on one grid are than {@link ErrorModel} expects of evenly spread sites with
 * independent errors. A crystal repeats its error in many leaves, and a compact charged body errs as one large charge.
 * The engine finds the factors from the sorted sites, and tells the {@link Planner}.
 *
 * @param energy the factor for the energy and the virial
 * @param force the factor for the RMS force
 */
public record Coherence(double energy, double force) {
    /** The errors are as the model expects. */
    public static final Coherence NONE = new Coherence(1, 1);

    public Coherence max(Coherence other) {
        return new Coherence(Math.max(energy, other.energy), Math.max(force, other.force));
    }

    /** These factors as multiples of others. */
    public Coherence over(Coherence other) {
        return new Coherence(energy / other.energy, force / other.force);
    }

    /** Some errors, grown by these factors. */
    public Budget times(Budget errors) {
        return new Budget(energy * errors.energy(), force * errors.force(), energy * errors.virial());
    }
}
