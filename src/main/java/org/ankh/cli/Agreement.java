package org.ankh.cli;

import org.ankh.comm.Ranks;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/** Runs steps that may fail on some ranks only, such as reading a file, so that all ranks stop and one says why. */
record Agreement(Ranks ranks, Context context) {
    /** Thrown on every rank once the cause has been printed. */
    static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final int status;

        Stopped(int status) {
            super(null, null, false, false);
            this.status = status;
        }

        int status() {
            return status;
        }
    }

    /** Collective. The step must not leave another rank waiting for a message if it fails. */
    void attempt(Runnable step) {
        RuntimeException problem = null;
        try {
            step.run();
        } catch (InputException | ComputationException failure) {
            problem = failure;
        }
        int first = ranks.first(problem != null);
        if (first == ranks.size()) {
            return;
        }
        int status = 0;
        if (problem != null && first == ranks.rank()) {
            context.print("error", (first == 0 ? "" : "rank " + first + ": ") + problem.getMessage());
            status = Commands.status(problem);
        }
        throw new Stopped((int) ranks.max(status));
    }
}
