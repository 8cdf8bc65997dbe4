package org.ankh.bench;

import java.nio.file.Path;
import org.ankh.forcefield.Configuration;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;

/**
 * Where and how the programs run.
 *
 * @param systems the directory of the Tinker inputs
 * @param scratch for converted inputs and programs' output
 * @param core that timed programs are pinned to; runs on two cores take the next one too
 * @param seconds about how long the product's repeats last
 */
record Bench(Path systems, Path scratch, int core, double seconds) {
    Path input(String system, String extension) {
        return systems.resolve(system + extension);
    }

    Configuration read(String system) {
        try (SystemReader reader = SystemReader.open(InputFiles.of(input(system, ".xyz")))) {
            Frame frame = reader.next();
            return new Configuration(frame.topology(), frame.cell(), frame.positions());
        }
    }

    /** The edge of a system's cell, for the peers whose inputs are written for cubes. */
    static double edge(Configuration system) {
        double edge = system.cell().lattice().length(0);
        if (!system.cell().periodic() || Math.abs(system.cell().lattice().volume() / Math.pow(edge, 3) - 1) > 1e-12) {
            throw new IllegalStateException("the system's cell is not a cube");
        }
        return edge;
    }

    long atoms(Case task) {
        String first = Command.read(input(task.system(), ".xyz")).strip().split("\\s+", 2)[0];
        return Long.parseLong(first) * task.copyCount();
    }
}
