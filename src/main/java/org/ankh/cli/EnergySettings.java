package org.ankh.cli;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.ankh.forcefield.topology.Copies;
import org.ankh.plan.Tolerances;
import org.ankh.report.JsonReporter;
import org.ankh.report.Reporter;
import org.ankh.report.TableReporter;
import org.ankh.report.Units;
import org.ankh.solver.ForceField;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/**
 * The checked options of {@code energy} and {@code plan}, as {@link EnergyOptions} has read them.
 *
 * @param reader makes the library's reader with all the options for input
 * @param solver makes the library's builder with all the options for solving, on one rank
 * @param polarization null to follow the force field
 * @param autoKernel whether {@link KernelChoice} decides between the vector and the portable kernels
 * @param truncated whether the paper's truncated sum was asked for
 * @param replanning whether the run may make more than one plan
 */
record EnergySettings(
        Path input,
        Supplier<SystemFile.Reader> reader,
        Copies copies,
        Supplier<Solver.Builder> solver,
        Method method,
        @Nullable Polarization polarization,
        Tolerances tolerances,
        boolean autoKernel,
        boolean truncated,
        boolean replanning,
        int ranks,
        @Nullable Path hosts,
        int threads,
        int repeats,
        @Nullable Path forces,
        @Nullable Path dipoles,
        Units units,
        boolean json,
        boolean verbose,
        AnalysisOptions analyses) {

    /** Whether the plan must be accurate for each atom, as for forces, and not only for the total energy. */
    boolean perAtom() {
        return forces != null || analyses.splitEnergy();
    }

    boolean wantsPolarization(ForceField forceField) {
        return (polarization == null ? forceField.polarization() : polarization) != Polarization.NONE;
    }

    /** The library's builder for a system whose first frame has been read. A trajectory counts as a long job. */
    Solver.Builder solverFor(SystemFile system) {
        if (!autoKernel || system.hasNext()) {
            return solver.get();
        }
        ForceField field = system.forceField();
        boolean polarized = wantsPolarization(field) && field.polarizable();
        return solver.get()
                .portable(KernelChoice.portable(field.atoms(), polarized, forces != null, tolerances, repeats));
    }

    Reporter reporter(boolean trajectory) {
        return json ? new JsonReporter(units) : new TableReporter(units, trajectory, verbose);
    }
}
