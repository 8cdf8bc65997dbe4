package org.ankh.engine;

import java.util.List;
import java.util.Optional;
import org.ankh.plan.Budget;
import org.ankh.plan.Request;

/**
 * One call's work, as {@link ToleranceControl} drives it: on bare sites, or on a force field. All of it is collective.
 */
public interface Calculation {
    Demand demand();

    /** The errors allowed, if the caller has said how large the results are. */
    default Optional<ErrorBounds> given() {
        return Optional.empty();
    }

    /** Prepares an engine for each set of moments. {@code rough} ones are not checked, and serve a single run. */
    List<Engine> plan(Request request, Budget budget, boolean rough);

    /**
     * Evaluates, and returns the errors that the tolerances allow for results of the size found.
     *
     * @param rough whether this run is for those sizes alone. It must then cover all that the demand does
     */
    ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough);
}
