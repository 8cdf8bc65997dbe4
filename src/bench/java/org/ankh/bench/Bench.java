package org.ankh.bench;

import java.nio.file.Files;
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
        Path derived = scratch.resolve(system + extension);
        return Files.exists(derived) ? derived : systems.resolve(system + extension);
    }

    /** Adds a system with the key of another, and these coordinates. */
    void derive(String name, String system, String coordinates) {
        Command.write(scratch.resolve(name + ".xyz"), coordinates);
        Command.write(scratch.resolve(name + ".key"), key(system, scratch));
    }

    /** A system's key for use in a directory. It gets a copy of the parameters: Tinker cannot read a long path. */
    String key(String system, Path directory) {
        StringBuilder key = new StringBuilder();
        Path original = input(system, ".key");
        for (String line : Command.read(original).split("\\R")) {
            String[] words = line.strip().split("\\s+");
            if (words[0].equalsIgnoreCase("parameters")) {
                Path file = original.resolveSibling(words[1].replaceFirst("(\\.prm)?$", ".prm"));
                Command.write(directory.resolve(file.getFileName()), Command.read(file));
                key.append("parameters ").append(file.getFileName()).append('\n');
            } else {
                key.append(line).append('\n');
            }
        }
        return key.toString();
    }

    Configuration read(String system) {
        return read(system, false);
    }

    Configuration read(String system, boolean vanDerWaals) {
        InputFiles files = new InputFiles(input(system, ".xyz"), null, null, null, false, vanDerWaals);
        try (SystemReader reader = SystemReader.open(files)) {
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
