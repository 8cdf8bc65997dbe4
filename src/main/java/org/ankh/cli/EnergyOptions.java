package org.ankh.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.InputException;
import org.ankh.plan.Parameter;
import org.ankh.plan.Tolerances;
import org.ankh.report.Units;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Declares the options that {@code energy} and {@code plan} share, and reads their values after parsing. They are
 * declared in code, because picocli's annotations take longer to start.
 */
final class EnergyOptions {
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

    private final CommandSpec command;
    private final List<String> light = new ArrayList<>();

    EnergyOptions(CommandSpec command) {
        this.command = command;
    }

    /** Adds the options to the command. Returns shell patterns for the arguments that add little work to a job. */
    List<String> declare() {
        command.usageMessage().sortOptions(false).abbreviateSynopsis(true).optionListHeading("%nOptions:%n");
        OptionValue.addPositional(
                command,
                "FILE",
                "Tinker .xyz or .arc, extended XYZ, PQR, or an OpenMM System; also .gz or .bz2.",
                true);
        add("--key", "FILE", "Tinker key file. Default: FILE's own .key, else tinker.key beside it.", "*");
        add("--multipoles", "FILE", "Cell and global moments for FILE, in the ANKH paper's layout.");
        add(
                "--coordinates",
                "FILE",
                "Positions and cells from DCD, XTC, NetCDF, PDB, .gro, a restart file, a State or any format of FILE.");
        add("--boundary", "B", "input (default), or slab: periodic along the first two cell vectors only.", "*");
        add("--replicate", "AxBxC", "Tile the cell. Results are for the tiled system.", "1x1x1");
        add("--polarization", "P", "none, direct or mutual. Default: what the force field says.", "*");
        flag("--predictor", "The frames are consecutive steps of dynamics: extrapolate the induced dipoles.");
        add(
                "--method",
                "M",
                "auto (default), fmm, fft, hybrid, or ewald (the plain reference sum).",
                "auto",
                "fft",
                "fmm");
        add("--tolerance", "T", "Relative energy error, 1e-2 to 1e-8. Default: 1e-5.", "1e-[2-6]");
        add("--force-tolerance", "T", "Relative RMS force error, 1e-2 to 1e-6. Default: 5e-4.", "[1-9]e-[2-4]");
        flag("--no-replanning", "End with an error, instead of planning again, when a frame outgrows the plan.");
        add("--forces", "FILE", "Write fx fy fz for each atom, and add the virial to the result.", "*");
        add("--dipoles", "FILE", "Write the induced dipole of each atom.", "*");
        add("--atom-energies", "FILE", "Write each energy term of each atom.");
        add("--groups", "FILE", "Add the energies between groups, from lines such as: ligand 1-42 57");
        add("--group-row", "NAME", "Only that group against all, which costs one pass instead of one each.");
        add("--potentials", "FILE", "Write the potential and the field at each atom, or at each probe.");
        add("--probes", "FILE", "Points for --potentials, as x y z on each line.");
        add("--map", "FILE", "Write the potential on a grid, as .dx or .cube; of several frames, its mean.");
        add("--spacing", "X", "The map's longest step in Angstrom. Default: " + AnalysisOptions.SPACING + ".");
        add("--plot", "FILE", "Draw the energy terms, or the groups' energies, by frame in a .png.");
        add("--units", "U", "kcal/mol (default), kJ/mol or eV, for energy, virial and forces.", "*");
        light.add(flag("--json", "Print a line of JSON for each frame instead of a table."));
        light.add(flag("--verbose", "Add the parameters, phases and each rank's work, and say why plans were made."));
        add(RankLayout.RANKS, "N", "MPI ranks. Default: 1.", "*");
        add(RankLayout.HOSTS, "FILE", "Run the ranks on these hosts instead of this machine.");
        add(RankLayout.DEVICE, "D", "native, to run the ranks over the system's MPI. Default: mpj.");
        add("--threads", "N", "Threads per rank. Default: a host's cores, shared among its ranks.", "*");
        add("--repeat", "N", "Evaluate each frame N times and report the median time.", "1");
        add("--kernel", "K", "vector, portable, or auto (default), which is portable for a small job.", "*");
        for (Parameter parameter : Parameter.values()) {
            add(name(parameter), parameter.form(), parameter.meaning());
        }
        return light;
    }

    /** Reads and checks the parsed values. Throws {@link ParameterException} for a bad one. */
    EnergySettings settings(int localRanks) {
        try {
            return read(localRanks);
        } catch (InputException misuse) {
            throw new ParameterException(command.commandLine(), misuse.getMessage(), misuse);
        }
    }

    private EnergySettings read(int localRanks) {
        get(RankLayout.DEVICE).oneOf(RankLayout.Device.values());
        int threads = get("--threads")
                .count(MOST_THREADS, Math.max(1, Runtime.getRuntime().availableProcessors() / localRanks));
        // Making a reader and a builder checks the options that only they take.
        reader();
        solver(threads);
        return new EnergySettings(
                input(),
                this::reader,
                get("--replicate").copies(),
                () -> solver(threads),
                get("--method").oneOf(Method.values()),
                polarization(),
                tolerances(),
                get("--kernel").oneOf(Kernel.values()) == Kernel.AUTO,
                get("--xi").given(),
                !get("--no-replanning").given(),
                get(RankLayout.RANKS).count(RankLayout.MOST_RANKS, 1),
                get(RankLayout.HOSTS).path(),
                threads,
                get("--repeat").count(MOST_REPEATS, 1),
                get("--forces").path(),
                get("--dipoles").path(),
                get("--units").oneOf(Units.values()),
                get("--json").given(),
                get("--verbose").given(),
                AnalysisOptions.of(this::get));
    }

    private SystemFile.Reader reader() {
        Copies copies = get("--replicate").copies();
        return SystemFile.reader(input())
                .key(get("--key").path())
                .multipoles(get("--multipoles").path())
                .coordinates(get("--coordinates").path())
                .slab(get("--boundary").oneOf(Boundary.values()) == Boundary.SLAB)
                .replicate(copies.a(), copies.b(), copies.c());
    }

    private Solver.Builder solver(int threads) {
        Solver.Builder builder = Solver.builder()
                .method(get("--method").oneOf(Method.values()))
                .tolerance(tolerances().energy())
                .forceTolerance(tolerances().force())
                .portable(get("--kernel").oneOf(Kernel.values()) == Kernel.PORTABLE)
                .predictor(get("--predictor").given())
                .replanning(!get("--no-replanning").given())
                .threads(threads);
        for (Parameter parameter : Parameter.values()) {
            String value = get(name(parameter)).text();
            if (value != null) {
                builder.parameter(parameter.label(), value);
            }
        }
        Polarization polarization = polarization();
        return polarization == null ? builder : builder.polarization(polarization);
    }

    private Path input() {
        return new OptionValue(command.positionalParameters().get(0)).requiredPath();
    }

    private @Nullable Polarization polarization() {
        return get("--polarization").given() ? get("--polarization").oneOf(Polarization.values()) : null;
    }

    private Tolerances tolerances() {
        return new Tolerances(
                get("--tolerance").number(Tolerances.DEFAULT.energy()),
                get("--force-tolerance").number(Tolerances.DEFAULT.force()));
    }

    private static String name(Parameter parameter) {
        return "--" + parameter.label().replace('_', '-');
    }

    /** {@code lightValues} are shell patterns for the values with which the option adds little work. */
    private void add(String name, String label, String description, String... lightValues) {
        OptionValue.add(command, name, label, description);
        for (String value : lightValues) {
            light.add(name + "=" + value);
        }
    }

    private String flag(String name, String description) {
        command.addOption(OptionSpec.builder(name).description(description).build());
        return name;
    }

    private OptionValue get(String name) {
        return new OptionValue(command.findOption(name));
    }
}
