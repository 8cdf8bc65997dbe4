package org.ankh.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.ankh.model.Output;
import org.ankh.solver.Method;
import org.ankh.testing.Specimen;

/** Prints the errors of every frame of moving systems, as shares of their bounds. Arguments choose the systems. */
public final class TrajectoryReport {
    private static final int ATOMS = 3200;
    private static final int FRAMES = Integer.getInteger("frames", 100);
    private static final String[] SYSTEMS = {
        "water",
        "charge_water",
        "methanol",
        "benzene",
        "nitrogen",
        "molecular_crystal",
        "warm_rock_salt",
        "warm_caesium_chloride",
        "membrane",
        "octahedron"
    };

    private TrajectoryReport() {}

    public static void main(String[] arguments) {
        System.out.println(
                "| System | Energy, RMS in the worst run | Energy, largest | Forces, largest | Virial, largest |");
        System.out.println("|---|---|---|---|---|");
        for (String name : arguments.length > 0 ? arguments : SYSTEMS) {
            Specimen specimen = Specimen.valueOf(name.toUpperCase(Locale.ROOT));
            TrajectorySweep sweep = new TrajectorySweep(specimen.generate(ATOMS, 21), FRAMES);
            List<List<Budget>> runs = new ArrayList<>();
            for (double tolerance : new double[] {1e-3, 1e-4, 1e-5, 1e-6}) {
                runs.add(sweep.run(Method.AUTO, new Tolerances(tolerance, 1e-2), Output.ENERGY));
            }
            runs.add(sweep.run(Method.FMM, Tolerances.DEFAULT, Output.ENERGY));
            runs.add(sweep.run(Method.AUTO, Tolerances.DEFAULT, Output.FORCES));
            runs.add(sweep.run(Method.AUTO, new Tolerances(1e-2, 5e-4), Output.FORCES));
            double rms =
                    runs.stream().mapToDouble(TrajectoryReport::rmsEnergy).max().orElseThrow();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.2f | %.2f | %.2f | %.2f |%n",
                    name.replace('_', ' '),
                    rms,
                    largest(runs, Budget::energy),
                    largest(runs, Budget::force),
                    largest(runs, Budget::virial));
        }
    }

    private static double rmsEnergy(List<Budget> run) {
        return Math.sqrt(run.stream()
                .mapToDouble(shares -> shares.energy() * shares.energy())
                .average()
                .orElseThrow());
    }

    private static double largest(List<List<Budget>> runs, ToDoubleFunction<Budget> share) {
        return runs.stream().flatMap(List::stream).mapToDouble(share).max().orElseThrow();
    }
}
