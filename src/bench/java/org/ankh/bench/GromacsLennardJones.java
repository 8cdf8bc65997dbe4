package org.ankh.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.vanderwaals.VanDerWaals;

/**
 * GROMACS on the Lennard-Jones term alone of a system with Amber's combining rules, with the same cutoff and switch.
 * Its pair list has a buffer of 1 Å and is built every ten steps, which is about what the product does.
 */
record GromacsLennardJones(Gromacs gromacs) {
    private static final int STEPS = 200;
    private static final double KILOJOULES = 4.184;

    private static final String SETTINGS = """
            dt = 1e-9
            nsteps = %1$d
            nstenergy = %1$d
            nstlist = 10
            verlet-buffer-tolerance = -1
            rlist = %2$f
            rvdw = %3$f
            rcoulomb = %3$f
            rvdw-switch = %4$f
            vdw-modifier = Potential-switch
            """;

    /** The time of the log's rows for the pair search, the forces and their buffers, for one step. */
    Timing warm(Case task, Answer exact) {
        Configuration system = gromacs.bench().read(task.system(), true);
        TermTopology term = system.topology().others().get(0);
        TermConstants constants = term.constants();
        double cutoff = constants.number("cutoff") / 10;
        String settings =
                String.format(Locale.ROOT, SETTINGS, STEPS, cutoff + 0.1, cutoff, constants.number("taper") / 10);
        Path directory = gromacs.run(system, topology(term, system.topology().atoms()), settings);
        Command.Outcome log = new Command.Outcome(Command.read(directory.resolve("md.log")), 0);
        double[] rows = log.numbers("^ (?:Neighbor search|Force|NB X/F buffer ops\\.) +1 +1 +\\d+ +(\\S+)");
        Answer answer = new Answer(gromacs.firstEnergy() / KILOJOULES, Answer.NO_FORCES);
        return Timing.of("GROMACS", task, Arrays.stream(rows).sum() / (STEPS + 1), answer, exact);
    }

    /** One molecule without charges. Scaled pairs are excluded, and come back as pairs. */
    private static String topology(TermTopology term, int count) {
        Adjacency links = term.partners().links();
        List<String> kinds = new ArrayList<>();
        StringBuilder types = new StringBuilder("[ defaults ]\n1 2 no 1 1\n[ atomtypes ]\n");
        StringBuilder atoms = new StringBuilder("[ moleculetype ]\nSYS 0\n[ atoms ]\n");
        StringBuilder pairs = new StringBuilder("[ pairs ]\n");
        StringBuilder exclusions = new StringBuilder("[ bonds ]\n[ exclusions ]\n");
        for (int atom = 0; atom < count; atom++) {
            String kind = well(term, atom, atom, 1);
            if (!kinds.contains(kind)) {
                types.append(Command.line("T" + kinds.size(), "12 0 A", kind));
                kinds.add(kind);
            }
            atoms.append(Command.line(atom + 1, "T" + kinds.indexOf(kind), "1 SYS Q", atom + 1, 0, 12));
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                int other = links.atom(entry);
                TermPair pair = term.partners().scales(entry);
                if (other > atom && pair.scale() != 1) {
                    exclusions.append(Command.line(atom + 1, other + 1));
                }
                if (other > atom && pair.scale() != 1 && pair.scale() != 0) {
                    pairs.append(Command.line(atom + 1, other + 1, 1, well(term, atom, other, pair.scale())));
                }
            }
        }
        return String.join("", types, atoms, pairs, exclusions, "[ system ]\nwells\n[ molecules ]\nSYS 1\n");
    }

    /** A pair's σ in nm and ε in kJ/mol. */
    private static String well(TermTopology term, int first, int second, double scale) {
        double distance = term.value(VanDerWaals.RADIUS, first, 0) + term.value(VanDerWaals.RADIUS, second, 0);
        double depth =
                Math.sqrt(term.value(VanDerWaals.EPSILON, first, 0) * term.value(VanDerWaals.EPSILON, second, 0));
        return distance / 10 / Math.pow(2, 1 / 6.0) + " " + scale * KILOJOULES * depth;
    }
}
