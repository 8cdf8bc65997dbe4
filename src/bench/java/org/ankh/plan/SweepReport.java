package org.ankh.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.ankh.model.Output;
import org.ankh.solver.Method;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;

/** Prints, for each kind of generated system, the errors of {@code auto} as shares of their bounds. */
public final class SweepReport {
    /** Too many for set-up to consult the Ewald sum that the errors are measured against. */
    private static final int ATOMS = 3200;

    private static final List<Tolerances> ENERGY = DoubleStream.of(1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7)
            .mapToObj(energy -> new Tolerances(energy, 1e-2))
            .toList();
    private static final List<Tolerances> FORCES = DoubleStream.of(1e-2, 5e-4, 1e-5)
            .mapToObj(force -> new Tolerances(1e-2, force))
            .toList();

    private SweepReport() {}

    public static void main(String[] arguments) {
        System.out.println(
                "| System | Energy, median | Energy, largest | Forces, median | Forces, largest | Virial, largest |");
        System.out.println("|---|---|---|---|---|---|");
        List<Sweep.Point> allEnergies = new ArrayList<>();
        List<Sweep.Point> allForces = new ArrayList<>();
        for (Specimen specimen : Specimen.values()) {
            TestSystem system = specimen.generate(ATOMS, 21);
            List<Sweep.Point> energies = Sweep.run(system, Method.AUTO, 1, ENERGY, Output.ENERGY);
            List<Sweep.Point> forces = Sweep.run(system, Method.AUTO, 1, FORCES, Output.FORCES);
            print(specimen.name().toLowerCase(Locale.ROOT).replace('_', ' '), energies, forces);
            allEnergies.addAll(energies);
            allForces.addAll(forces);
        }
        print("all", allEnergies, allForces);
    }

    private static void print(String name, List<Sweep.Point> energies, List<Sweep.Point> forces) {
        double[] energy = energies.stream()
                .mapToDouble(point -> point.shares().energy())
                .sorted()
                .toArray();
        double[] force = forces.stream()
                .mapToDouble(point -> point.shares().force())
                .sorted()
                .toArray();
        double virial = forces.stream()
                .mapToDouble(point -> point.shares().virial())
                .max()
                .orElseThrow();
        System.out.printf(
                Locale.ROOT,
                "| %s | %.2f | %.2f | %.2f | %.2f | %.2f |%n",
                name,
                energy[energy.length / 2],
                energy[energy.length - 1],
                force[force.length / 2],
                force[force.length - 1],
                virial);
    }
}
