package org.ankh.solver;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.IntStream;
import org.ankh.io.map.MapFormat;
import org.ankh.model.MapGrid;

/** The potential on a grid. On several ranks, only rank 0 has the values. */
public final class PotentialMap {
    final MapGrid grid;
    private final double[] values;

    PotentialMap(MapGrid grid, double[] values) {
        this.grid = grid;
        this.values = values;
    }

    /**
     * The size of the grid.
     *
     * @return the points along each of its three indices, in a new array
     */
    public int[] counts() {
        return grid.counts().clone();
    }

    /**
     * Where the grid starts.
     *
     * @return x, y, z of its first point in Å, in a new array
     */
    public double[] origin() {
        return grid.origin().clone();
    }

    /**
     * Where the grid goes.
     *
     * @return x, y, z of the step along each index in turn, in Å, in a new array
     */
    public double[] steps() {
        return grid.steps().components(3);
    }

    /**
     * The map's own array, which may be changed before it is written.
     *
     * @return kcal/mol/e, with the third index changing fastest
     */
    public double[] values() {
        return values;
    }

    /**
     * Writes the map, if this rank has it. A failure leaves an earlier file as it was.
     *
     * @param file ending in {@code .dx} for OpenDX, which needs a rectangular grid, or in {@code .cube}
     * @throws IOException if it cannot be written
     */
    public void write(Path file) throws IOException {
        MapFormat format = MapFormat.of(file);
        double[] steps = steps();
        Checks.require(
                format == MapFormat.CUBE || IntStream.range(0, 9).allMatch(i -> i % 4 == 0 || steps[i] == 0),
                "viewers misread a skewed grid in OpenDX: ask for a rectangular map, or write a cube");
        if (values.length == 0) {
            return;
        }
        Path draft = file.resolveSibling(
                "." + file.getFileName() + "." + ProcessHandle.current().pid());
        try {
            try (OutputStream out = Files.newOutputStream(draft)) {
                format.write(grid, values, 1, "ANKH potential in kcal/mol/e", (bytes, n) -> out.write(bytes, 0, n));
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
