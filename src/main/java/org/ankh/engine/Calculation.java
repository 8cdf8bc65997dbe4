package org.ankh.engine;

import java.util.List;
import java.util.Optional;
import org.ankh.plan.Request;

/**
 * One call's work, as {@link ToleranceControl} drives it: on bare sites, on a force field, or at probes. Each set of
 * moments that is summed on its own has an engine, and the lists of engines are in the order of those sets. All methods
 * are collective.
 */
public interface Calculation {
    PlanDemand demand();

    /** The errors allowed, if the size of the results is known beforehand. */
    default Optional<ErrorBounds> given() {
        return Optional.empty();
    }

    /** The sites and moments of one set in the present frame. */
    SiteSet sites(int set);

    /**
     * Returns a prepared engine for each set.
     *
     * @param rough whether the engines serve only a single run, which tells how large the results are
     */
    List<Engine> plan(EngineMaker maker, boolean rough);

    /** Places the sites in the engines. Returns an engine whose grid does not hold its sites, if there is one. */
    Optional<Engine> place(List<Engine> engines);

    /**
     * Evaluates the placed sites, and returns the errors that the tolerances allow for results of the size found. Each
     * engine's {@linkplain Engine#enterCensus census} must have been reduced by then.
     *
     * @param rough whether this run is for those sizes alone. It must then cover all that the demand does
     */
    ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough);

    /**
     * Computes results that have bounds of their own, such as energies by group, once the run has been accepted.
     * Returns their measured errors as a share of those bounds.
     */
    default double runAnalysis(List<Engine> engines) {
        return 0;
    }

    /** Prepares an engine for the request and the budget that the tolerance control has in mind. */
    @FunctionalInterface
    interface EngineMaker {
        /**
         * Returns the engine of one set, with the sites placed.
         *
         * @param dipolePasses as in {@link Request}
         * @param skipRadius as for {@link Engine#skipWithin}
         */
        Engine make(int set, SiteSet sites, int dipolePasses, double skipRadius);
    }
}
