package org.ankh.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.PermanentMoments;

/**
 * GROMACS on a system's point charges and scaled pairs alone, with its default PME at a 9 Å cutoff. The atoms hardly
 * move, and the pair list has no buffer, like the pruned list of a real run.
 */
record Gromacs(Bench bench, Path program, Product product) {
    private static final int STEPS = 100;

    /** In kJ·nm/(mol·e²). */
    private static final double COULOMB = 138.935457644;

    private static final String SETTINGS = """
            dt = 1e-9
            nsteps = %1$d
            nstfout = %1$d
            nstenergy = %1$d
            nstlist = %1$d
            verlet-buffer-tolerance = -1
            rlist = 0.9
            rvdw = 0.9
            rcoulomb = 0.9
            coulombtype = PME
            coulomb-modifier = None
            """;

    private Path directory() {
        return bench.scratch().resolve("gromacs");
    }

    /** Its version and the vector instructions that it was built for. */
    String version() {
        return gmx("--version")
                .run()
                .text()
                .lines()
                .filter(line -> line.matches("(GROMACS version|Precision|SIMD instructions|(CPU )?FFT library):.*"))
                .map(line -> line.replaceFirst(" version:|:", "").replaceAll(" +", " "))
                .collect(Collectors.joining(", "));
    }

    /** The time of the log's rows "Force" and "PME mesh" for one step, which leaves out the pair search. */
    Timing warm(Case task) {
        Configuration system = bench.read(task.system());
        run(system, topology(system), String.format(Locale.ROOT, SETTINGS, STEPS));
        Command.Outcome log = new Command.Outcome(Command.read(directory().resolve("md.log")), 0);
        double[] rows = log.numbers("^ (?:Force|PME mesh) +1 +1 +\\d+ +(\\S+)");
        double seconds = Arrays.stream(rows).sum() / (STEPS + 1);
        return Timing.of("GROMACS", task, seconds, firstStep(system), product.exact(task));
    }

    /** Runs dynamics on one core, and returns the folder with the results. */
    Path run(Configuration system, String topology, String settings) {
        Command.write(directory().resolve("conf.g96"), coordinates(system));
        Command.write(directory().resolve("topol.top"), topology);
        Command.write(directory().resolve("grompp.mdp"), settings);
        // The warnings are of the net charge and of atoms without constraints.
        gmx("grompp", "-c", "conf.g96", "-maxwarn", 3).run();
        gmx("mdrun", "-nt", 1, "-pin", "off", "-notunepme", "-noconfout")
                .pinned(bench.core(), 1)
                .run();
        return directory();
    }

    /** The potential energy of the last run's first step, in kJ/mol. */
    double firstEnergy() {
        gmx("energy", "-dp").input("Potential\n").run();
        Command.Outcome energies = new Command.Outcome(Command.read(directory().resolve("energy.xvg")), 0);
        return energies.numbers("^ +\\S+ +(\\S+)$")[0];
    }

    private Answer firstStep(Configuration system) {
        // From kJ/mol with GROMACS's Coulomb constant to kcal/mol with the force field's.
        double scale = system.topology().coulomb() / (10 * COULOMB);
        double[] forces = gmx("dump", "-f", "traj.trr").run().numbers("^ +f\\[ *\\d+]=\\{(.*),(.*),(.*)}");
        return new Answer(
                scale * firstEnergy(),
                Arrays.stream(forces, 0, 3 * system.topology().atoms())
                        .map(force -> scale * force / 10)
                        .toArray());
    }

    private Command gmx(Object... words) {
        return new Command(directory(), program, "-quiet").add(words).environment(Map.of("GMX_MAXBACKUP", "-1"));
    }

    private static String coordinates(Configuration system) {
        StringBuilder text = new StringBuilder("TITLE\ncharges\nEND\nPOSITION\n");
        for (int atom = 0; atom < system.topology().atoms(); atom++) {
            text.append(String.format(Locale.ROOT, "%5d %-5s %-5s%7d", 1, "SYS", "Q", atom + 1));
            for (int axis = 0; axis < 3; axis++) {
                text.append(
                        String.format(Locale.ROOT, "%15.9f", system.positions().column(axis)[atom] / 10));
            }
            text.append('\n');
        }
        return text + "END\nBOX\n"
                + String.format(Locale.ROOT, "%15.9f", Bench.edge(system) / 10).repeat(3) + "\nEND\n";
    }

    /** One molecule without Lennard-Jones terms. Scaled pairs are excluded, and come back as pairs. */
    private static String topology(Configuration system) {
        PermanentMoments term = system.topology().terms().get(0);
        Adjacency links = system.topology().partners().links();
        StringBuilder atoms = new StringBuilder("[ atoms ]\n");
        StringBuilder pairs = new StringBuilder("[ pairs ]\n");
        StringBuilder exclusions = new StringBuilder("[ bonds ]\n[ exclusions ]\n");
        for (int atom = 0; atom < system.topology().atoms(); atom++) {
            double charge = term.moment(atom, 0);
            atoms.append(Command.line(atom + 1, "Q 1 SYS Q", atom + 1, charge, 12));
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                int other = links.atom(entry);
                double scale = term.scale(system.topology().partners().scales(entry));
                exclusions.append(Command.line(atom + 1, other + 1));
                if (other > atom && scale != 0) {
                    pairs.append(Command.line(atom + 1, other + 1, 2, scale, charge, term.moment(other, 0), 0, 0));
                }
            }
        }
        return "[ defaults ]\n1 1 no 1 1\n[ atomtypes ]\nQ 12 0 A 0 0\n[ moleculetype ]\nSYS 0\n" + atoms + pairs
                + exclusions + "[ system ]\ncharges\n[ molecules ]\nSYS 1\n";
    }
}
