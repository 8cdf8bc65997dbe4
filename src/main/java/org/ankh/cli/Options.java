package org.ankh.cli;

import java.util.Map;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.InputException;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.report.Names;
import org.ankh.report.Units;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** The options that {@code energy} and {@code plan} share. Built in code, which starts faster than annotations. */
record Options(CommandSpec command) {
    private static final int MOST_THREADS = 4096;
    private static final int MOST_REPEATS = 100_000;

    private enum Boundary {
        INPUT,
        SLAB
    }

    private enum Kernel {
        AUTO,
        VECTOR,
        PORTABLE
    }

    static void declare(CommandSpec command) {
        new Options(command).addAll();
    }

    private void addAll() {
        command.usageMessage().sortOptions(false).abbreviateSynopsis(true).optionListHeading("%nOptions:%n");
        Option.addPositional(
                command, "FILE", "Tinker .xyz or .arc, extended XYZ, PQR, or an OpenMM System; gzipped or not.", true);
        add("--key", "FILE", "Tinker key file. Default: FILE's own .key, else tinker.key beside it.");
        add("--multipoles", "FILE", "Cell and global moments for FILE, in the ANKH paper's layout.");
        add("--coordinates", "FILE", "Positions and cells from DCD, XTC, PDB, .dyn, a State or any format of FILE.");
        add("--boundary", "B", "input (default), or slab: periodic along the first two cell vectors only.");
        add("--replicate", "AxBxC", "Tile the cell. Results are for the tiled system.");
        add("--polarization", "P", "none, direct or mutual. Default: what the force field says.");
        flag("--predictor", "The frames are consecutive steps of dynamics: extrapolate the induced dipoles.");
        add("--method", "M", "auto (default), fmm, fft, hybrid, or ewald (the plain reference sum).");
        add("--tolerance", "T", "Relative energy error, 1e-2 to 1e-8. Default: 1e-5.");
        add("--force-tolerance", "T", "Relative RMS force error, 1e-2 to 1e-6. Default: 5e-4.");
        add("--forces", "FILE", "Write fx fy fz for each atom, and add the virial to the result.");
        add("--dipoles", "FILE", "Write the induced dipole of each atom.");
        Questions.OPTIONS.forEach(option -> add(option.get(0), option.get(1), option.get(2)));
        add("--units", "U", "kcal/mol (default), kJ/mol or eV, for energy, virial and forces.");
        flag("--json", "Print a line of JSON for each frame instead of a table.");
        flag("--verbose", "Add the parameters, the time by phase and each rank's work to the table.");
        add(RankLayout.RANKS, "N", "MPI ranks. Default: 1.");
        add(RankLayout.HOSTS, "FILE", "Run the ranks on these hosts instead of this machine.");
        add(RankLayout.DEVICE, "D", "native, to run the ranks over the system's MPI. Default: mpj.");
        add("--threads", "N", "Threads per rank. Default: a host's cores, shared among its ranks.");
        add("--repeat", "N", "Evaluate each frame N times and report the median time.");
        add("--kernel", "K", "vector, portable, or auto (default), which is portable for a small job.");
        for (Parameter parameter : Parameter.values()) {
            add(name(parameter), parameter.form(), parameter.meaning());
        }
    }

    /** The values after parsing. Throws {@link ParameterException} for a bad one. */
    Settings settings(int localRanks) {
        try {
            return read(localRanks);
        } catch (InputException misuse) {
            throw new ParameterException(command.commandLine(), misuse.getMessage(), misuse);
        }
    }

    private Settings read(int localRanks) {
        Option file = new Option(command.positionalParameters().get(0));
        Option polarization = get("--polarization");
        get(RankLayout.DEVICE).oneOf(RankLayout.Device.values());
        int cores = Runtime.getRuntime().availableProcessors();
        return new Settings(
                new InputFiles(
                        file.requiredPath(),
                        get("--key").path(),
                        get("--multipoles").path(),
                        get("--coordinates").path(),
                        get("--boundary").oneOf(Boundary.values()) == Boundary.SLAB),
                get("--replicate").copies(),
                polarization.given() ? polarization.oneOf(PolarizationMode.values()) : null,
                request(),
                get("--kernel").oneOf(Kernel.values()) == Kernel.AUTO,
                new Tolerances(
                        get("--tolerance").number(Tolerances.DEFAULT.energy()),
                        get("--force-tolerance").number(Tolerances.DEFAULT.force())),
                get(RankLayout.RANKS).count(RankLayout.MOST_RANKS, 1),
                get(RankLayout.HOSTS).path(),
                get("--threads").count(MOST_THREADS, Math.max(1, cores / localRanks)),
                get("--repeat").count(MOST_REPEATS, 1),
                get("--forces").path(),
                get("--dipoles").path(),
                get("--units").oneOf(Units.values()),
                get("--json").given(),
                get("--verbose").given(),
                get("--predictor").given(),
                Questions.of(this::get));
    }

    private Request request() {
        Map<Parameter, String> fixed =
                Names.table(Parameter.class, parameter -> get(name(parameter)).text());
        boolean portable = get("--kernel").oneOf(Kernel.values()) == Kernel.PORTABLE;
        return new Request(get("--method").oneOf(Algorithm.values()), fixed, portable);
    }

    private static String name(Parameter parameter) {
        return "--" + parameter.label().replace('_', '-');
    }

    private void add(String name, String label, String description) {
        Option.add(command, name, label, description);
    }

    private void flag(String name, String description) {
        command.addOption(OptionSpec.builder(name).description(description).build());
    }

    private Option get(String name) {
        return new Option(command.findOption(name));
    }
}
