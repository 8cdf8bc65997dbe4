package org.ankh.cli;

import java.nio.file.Path;
import java.util.Map;
import org.ankh.comm.Communicator;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.InputException;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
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
 * The checked options of {@code energy} and {@code plan}.
 *
 * @param polarization null to follow the force field
 */
record Settings(
        InputFiles files,
        Copies copies,
        @Nullable PolarizationMode polarization,
        Request request,
        boolean eitherKernel,
        Tolerances tolerances,
        int ranks,
        @Nullable Path hosts,
        int threads,
        int repeats,
        @Nullable Path forces,
        @Nullable Path dipoles,
        Units units,
        boolean json,
        boolean verbose,
        boolean predictor,
        Questions questions) {

    /** Whether the plan must be good for each atom, as one for forces is. */
    boolean perAtom() {
        return forces != null || questions.splitEnergy();
    }

    boolean wantsPolarization(ForceField forceField) {
        return polarization == null
                ? forceField.polarization() != Polarization.NONE
                : polarization != PolarizationMode.NONE;
    }

    /** The library's settings, for one rank. */
    Solver.Builder solver() {
        Solver.Builder builder = Solver.builder()
                .method(Method.valueOf(request.method().name()))
                .tolerance(tolerances.energy())
                .forceTolerance(tolerances.force())
                .portable(request.portable())
                .predictor(predictor)
                .threads(threads);
        for (Map.Entry<Parameter, String> fixed : request.fixed().entrySet()) {
            builder.parameter(fixed.getKey().label(), fixed.getValue());
        }
        return polarization == null ? builder : builder.polarization(Polarization.valueOf(polarization.name()));
    }

    /** The same for a system whose first frame has been read. A trajectory counts as a long job. */
    Solver.Builder solver(SystemFile system) {
        if (!eitherKernel || system.hasNext()) {
            return solver();
        }
        boolean polarized =
                wantsPolarization(system.forceField()) && system.forceField().polarizable();
        long atoms = system.forceField().atoms();
        return solver().portable(KernelChoice.portable(atoms, polarized, forces != null, tolerances, repeats));
    }

    SystemFile open(Communicator communicator) {
        return SystemFile.reader(files.system())
                .communicator(communicator)
                .coordinates(files.coordinates())
                .slab(files.slab())
                .key(files.key())
                .multipoles(files.multipoles())
                .replicate(copies.a(), copies.b(), copies.c())
                .open();
    }

    /** Refuses what the paper's truncated sum does not give. */
    void checkTruncation(boolean polarized) {
        if (request.fixed().containsKey(Parameter.XI) && questions.any()) {
            throw new InputException("the paper's truncated sum (--xi) gives only the permanent energy as a whole");
        }
        if (request.fixed().containsKey(Parameter.XI) && (forces != null || polarized)) {
            throw new InputException("the paper's truncated sum (--xi) gives only the permanent energy: "
                    + (forces != null ? "leave out --forces" : "add --polarization none"));
        }
    }

    /** What a study of this topology computes. */
    Job job(Topology topology) {
        PolarizationModel model = topology.polarization();
        PolarizationMode mode = PolarizationMode.NONE;
        if (model != null) {
            mode = polarization == null ? model.mode() : polarization;
        }
        return new Job(request, tolerances, copies, mode, forces != null);
    }

    Reporter reporter(boolean trajectory) {
        return json ? new JsonReporter(units) : new TableReporter(units, trajectory, verbose);
    }
}
