package org.ankh.cli;

import java.nio.file.Path;
import org.ankh.forcefield.Copies;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.topology.Polarization;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.InputFiles;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.report.JsonReporter;
import org.ankh.report.Reporter;
import org.ankh.report.TableReporter;
import org.ankh.report.Units;
import org.jspecify.annotations.Nullable;

/**
 * The checked options of {@code energy} and {@code plan}.
 *
 * @param polarization null to follow the force field
 */
record Settings(
        InputFiles files,
        Copies copies,
        @Nullable PolarizationMode polarization,
        Request request,
        Tolerances tolerances,
        int ranks,
        @Nullable Path hosts,
        int threads,
        int repeats,
        @Nullable Path forces,
        @Nullable Path dipoles,
        Units units,
        boolean json) {
    Job job(Topology topology) {
        Polarization model = topology.polarization();
        PolarizationMode mode = PolarizationMode.NONE;
        if (model != null) {
            mode = polarization == null ? model.mode() : polarization;
        }
        return new Job(request, tolerances, copies, mode, forces != null);
    }

    /** Tells the user if the plan's method is not the one asked for. */
    void explainSubstitution(Plan plan, Context context) {
        if (request.method() == Algorithm.FFT && plan.method() == Algorithm.HYBRID) {
            context.tell(
                    "notice", "on several ranks fft runs as hybrid: ANKH-FFT within a rank, the FMM between ranks");
        }
    }

    Reporter reporter(boolean trajectory) {
        return json ? new JsonReporter(units) : new TableReporter(units, trajectory);
    }
}
