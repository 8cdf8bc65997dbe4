package org.ankh.report;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import org.ankh.io.map.MapFormat;
import org.ankh.model.Lattice;
import org.ankh.model.MapGrid;
import org.ankh.solver.Analysis;
import org.ankh.solver.PotentialMap;
import org.jspecify.annotations.Nullable;

/** The map that {@code --map} writes: the potential on the first frame's grid, averaged over the frames. */
public final class MeanMap {
    private final MapFormat format;
    private final double spacing;
    private @Nullable PotentialMap latest;
    private double[] sums = new double[0];
    private long frames;

    /** The file's extension gives the format, and an unknown one is refused. The spacing is in Å. */
    public MeanMap(Path file, double spacing) {
        format = MapFormat.of(file);
        this.spacing = spacing;
    }

    /** Computes the map of the frame that was evaluated last. Collective, and may be repeated for timing. */
    public void compute(Analysis analysis) {
        latest = latest == null ? analysis.map(spacing, format == MapFormat.OPEN_DX) : analysis.map(latest);
    }

    /** Adds the map that was computed last to the mean. */
    public void add() {
        double[] values = requireNonNull(latest).values();
        sums = frames++ == 0 ? new double[values.length] : sums;
        Arrays.setAll(sums, point -> sums[point] + values[point]);
    }

    public void write(OutputFile file, Units units) {
        PotentialMap map = requireNonNull(latest);
        MapGrid grid = new MapGrid(map.counts(), map.origin(), new Lattice(map.steps()));
        String title = "ANKH potential in " + units + "/e" + (frames > 1 ? ", mean of " + frames + " frames" : "");
        format.write(
                grid, sums, units.perKcal() / frames, title, (bytes, count) -> file.write(Arrays.copyOf(bytes, count)));
    }
}
