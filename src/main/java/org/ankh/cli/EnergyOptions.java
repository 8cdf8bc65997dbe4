package org.ankh.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.ankh.cli.OptionTable.Option;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.InputException;
import org.ankh.plan.Parameter;
import org.ankh.plan.Tolerances;
import org.ankh.report.JsonReporter;
import org.ankh.report.MeanMap;
import org.ankh.report.Reporter;
import org.ankh.report.TableReporter;
import org.ankh.report.Units;
import org.ankh.solver.ForceField;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** The options of {@code energy} and {@code plan}, in the order of the help, and their meaning for the library. */
final class EnergyOptions {
    /** The longest step of a map unless one is given, in Å. */
    static final double SPACING = 0.5;

    private enum Boundary {
        INPUT,
        SLAB
    }

    private enum Kernel {
        AUTO,
        VECTOR,
        PORTABLE
    }

    final CommandSpec command = CommandSpec.create();
    final OptionTable table = new OptionTable(command);

    private final Option<Path> input =
            table.path("FILE", "Tinker .xyz or .arc, extended XYZ, PQR, or an OpenMM System; also .gz or .bz2.");
    private final Option<Path> key = table.path(
                    "--key", "Tinker key file. Default: FILE's own .key, else tinker.key beside it.")
            .light("*");
    private final Option<Path> multipoles =
            table.path("--multipoles", "Cell and global moments for FILE, in the ANKH paper's layout.");
    private final Option<Path> coordinates = table.path(
            "--coordinates",
            "Positions and cells from DCD, XTC, NetCDF, PDB, .gro, a restart file, a State or any format of FILE.");
    private final Option<Boundary> boundary = table.choice(
                    "--boundary",
                    "B",
                    Boundary.values(),
                    "input (default), or slab: periodic along the first two cell vectors only.")
            .light("*");
    final Option<Copies> replicate = table.copies("--replicate", "Tile the cell. Results are for the tiled system.")
            .light("1x1x1");
    private final Option<String> vanDerWaals =
            table.flag("--van-der-waals", "Add the input's van der Waals term to the energy, forces and virial.");
    private final Option<Polarization> polarization = table.choice(
                    "--polarization",
                    "P",
                    Polarization.values(),
                    "none, direct or mutual. Default: what the force field says.")
            .light("*");
    private final Option<String> predictor =
            table.flag("--predictor", "The frames are consecutive steps of dynamics: extrapolate the induced dipoles.");
    final Option<Method> method = table.choice(
                    "--method",
                    "M",
                    Method.values(),
                    "auto (default), fmm, fft, hybrid, or ewald (the plain reference sum).")
            .light("auto", "fft", "fmm");
    private final Option<Double> tolerance = table.number(
                    "--tolerance", "T", "Relative energy error, 1e-2 to 1e-8. Default: 1e-5.")
            .light("1e-[2-6]");
    private final Option<Double> forceTolerance = table.number(
                    "--force-tolerance", "T", "Relative RMS force error, 1e-2 to 1e-6. Default: 5e-4.")
            .light("[1-9]e-[2-4]");
    final Option<String> noReplanning = table.flag(
            "--no-replanning", "End with an error, instead of planning again, when a frame outgrows the plan.");
    final Option<Path> forces = table.path(
                    "--forces", "Write fx fy fz for each atom, and add the virial to the result.")
            .light("*");
    final Option<Path> dipoles =
            table.path("--dipoles", "Write the induced dipole of each atom.").light("*");
    final Option<Path> atomEnergies = table.path("--atom-energies", "Write each energy term of each atom.");
    final Option<Path> groups =
            table.path("--groups", "Add the energies between groups, from lines such as: ligand 1-42 57");
    final Option<String> groupRow =
            table.text("--group-row", "NAME", "Only that group against all, which costs one pass instead of one each.");
    final Option<Path> potentials =
            table.path("--potentials", "Write the potential and the field at each atom, or at each probe.");
    final Option<Path> probes = table.path("--probes", "Points for --potentials, as x y z on each line.");
    final Option<Path> map =
            table.path("--map", "Write the potential on a grid, as .dx or .cube; of several frames, its mean.");
    final Option<Double> spacing =
            table.number("--spacing", "X", "The map's longest step in Angstrom. Default: " + SPACING + ".");
    final Option<Path> plot =
            table.path("--plot", "Draw the energy terms, or the groups' energies, by frame in a .png.");
    private final Option<Units> units = table.choice(
                    "--units", "U", Units.values(), "kcal/mol (default), kJ/mol or eV, for energy, virial and forces.")
            .light("*");
    private final Option<String> json = table.flag("--json", "Print a line of JSON for each frame instead of a table.")
            .light();
    final Option<String> verbose = table.flag(
                    "--verbose", "Add the parameters, phases and each rank's work, and say why plans were made.")
            .light();
    final Option<Integer> ranks = table.count(RankLayout.RANKS, RankLayout.MOST_RANKS, "MPI ranks. Default: 1.")
            .light("*");
    private final Option<Path> hosts =
            table.path(RankLayout.HOSTS, "Run the ranks on these hosts instead of this machine.");
    final Option<RankLayout.Device> device = table.choice(
            RankLayout.DEVICE,
            "D",
            RankLayout.Device.values(),
            "native, to run the ranks over the system's MPI. Default: mpj.");
    final Option<Integer> threads = table.count(
                    "--threads", 4096, "Threads per rank. Default: a host's cores, shared among its ranks.")
            .light("*");
    final Option<Integer> repeat = table.count(
                    "--repeat", 100_000, "Evaluate each frame N times and report the median time.")
            .light("1");
    private final Option<Kernel> kernel = table.choice(
                    "--kernel",
                    "K",
                    Kernel.values(),
                    "vector, portable, or auto (default), which is portable for a small job.")
            .light("*");

    /** The planner's parameters, by their names in the library. */
    final Map<String, Option<String>> parameters = new LinkedHashMap<>();

    EnergyOptions() {
        for (Parameter parameter : Parameter.values()) {
            String name = "--" + parameter.label().replace('_', '-');
            parameters.put(parameter.label(), table.text(name, parameter.form(), parameter.meaning()));
        }
    }

    /** Call it after parsing. Throws picocli's exception for bad usage if a value is wrong, or two do not agree. */
    EnergyOptions checked() {
        table.checkValues();
        for (List<Option<?>> pair : List.<List<Option<?>>>of(
                List.of(groupRow, groups), List.of(probes, potentials), List.of(spacing, map))) {
            if (pair.get(0).given() && !pair.get(1).given()) {
                throw table.misuse(pair.get(0).name + " needs " + pair.get(1).name + " too");
            }
        }
        if (!(spacing.or(SPACING) > 0 && Double.isFinite(spacing.or(SPACING)))) {
            throw table.misuse("--spacing needs a positive length, not " + spacing.get());
        }
        if (plot.given() && !String.valueOf(plot.get()).toLowerCase(Locale.ROOT).endsWith(".png")) {
            throw table.misuse(plot.get() + ": a plot's name must end in .png");
        }
        try {
            tolerances();
            meanMap();
        } catch (InputException outOfRange) {
            throw table.misuse(String.valueOf(outOfRange.getMessage()));
        }
        return this;
    }

    Path input() {
        return Objects.requireNonNull(input.get());
    }

    /** The files that the job reads apart from the system's own. */
    Stream<Path> otherInputs() {
        return Stream.of(groups.get(), probes.get(), hosts.get()).filter(Objects::nonNull);
    }

    Tolerances tolerances() {
        return new Tolerances(tolerance.or(Tolerances.DEFAULT.energy()), forceTolerance.or(Tolerances.DEFAULT.force()));
    }

    Units units() {
        return units.or(Units.KCAL_PER_MOL);
    }

    /** An empty map to average the frames in, or null if none is wanted. */
    @Nullable
    MeanMap meanMap() {
        Path file = map.get();
        return file == null ? null : new MeanMap(file, spacing.or(SPACING));
    }

    /** Whether anything beyond the energy, the forces and the dipoles is computed. */
    boolean analyses() {
        return atomEnergies.given() || groups.given() || potentials.given() || map.given();
    }

    /** Whether the plan must be accurate for each atom, as for forces, and not only for the total energy. */
    boolean perAtom() {
        return forces.given() || atomEnergies.given() || groups.given();
    }

    boolean wantsPolarization(ForceField forceField) {
        return polarization.or(forceField.polarization()) != Polarization.NONE;
    }

    SystemFile.Reader reader() {
        Copies copies = replicate.or(Copies.ONE);
        SystemFile.Reader reader = SystemFile.reader(input())
                .key(key.get())
                .multipoles(multipoles.get())
                .coordinates(coordinates.get())
                .slab(boundary.get() == Boundary.SLAB)
                .replicate(copies.a(), copies.b(), copies.c());
        return vanDerWaals.given() ? reader.term("van_der_waals") : reader;
    }

    /** The library's builder for one rank with one thread. */
    Solver.Builder solver() {
        Solver.Builder builder = Solver.builder()
                .method(method.or(Method.AUTO))
                .tolerance(tolerances().energy())
                .forceTolerance(tolerances().force())
                .portable(kernel.get() == Kernel.PORTABLE)
                .predictor(predictor.given())
                .replanning(!noReplanning.given());
        parameters.forEach((name, option) -> {
            if (option.given()) {
                builder.parameter(name, option.or(""));
            }
        });
        return polarization.given() ? builder.polarization(polarization.or(Polarization.NONE)) : builder;
    }

    /** The builder with the kernels that suit a system whose first frame has been read. A trajectory is a long job. */
    Solver.Builder solverFor(SystemFile system) {
        if (kernel.or(Kernel.AUTO) != Kernel.AUTO || system.hasNext()) {
            return solver();
        }
        ForceField field = system.forceField();
        boolean polarized = wantsPolarization(field) && field.polarizable();
        return solver().portable(
                        KernelChoice.portable(field.atoms(), polarized, forces.given(), tolerances(), repeat.or(1)));
    }

    Reporter reporter(boolean trajectory) {
        return json.given() ? new JsonReporter(units()) : new TableReporter(units(), trajectory, verbose.given());
    }
}
