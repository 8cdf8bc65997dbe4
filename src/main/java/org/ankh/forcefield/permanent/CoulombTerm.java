package org.ankh.forcefield.permanent;

import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.term.EnergyTerm;
import org.ankh.forcefield.term.TermStep;

/** A term that the engine sums. The step plans an engine for each such term, and shares the tolerances among them. */
public interface CoulombTerm extends EnergyTerm {
    /** The moments that the engine is planned for. */
    CoulombSources sources();

    /** About how many passes over one set of dipoles the term adds to an evaluation, with or without the predictor. */
    default int dipolePasses(boolean predicted) {
        return 0;
    }

    /**
     * Tightens the errors that the permanent energy allows, where this term's own results need that.
     *
     * @param step complete
     * @param copies of the system, for which the bounds are wanted
     */
    default ErrorBounds tighten(ErrorBounds bounds, TermStep step, long copies) {
        return bounds;
    }
}
