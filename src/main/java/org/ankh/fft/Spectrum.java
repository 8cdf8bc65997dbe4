package org.ankh.fft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ankh.domain.Grid;
import org.ankh.fft.FrequencyBatches.Batch;
import org.ankh.fft.FrequencyBatches.Frequency;
import org.ankh.interpolation.Deformation;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.InterpolatedArray;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.parallel.Workers;

/**
 * The eigenvalues of a {@link GridOperator}, or of its six derivatives by strain, which give the virial. They are real,
 * and there is one for each cell frequency and node frequency. Each plane of them is built on first use.
 */
final class Spectrum {
    /** The time to sample the kernel once, over that to visit one plane wave. */
    private static final double SAMPLE_COST = 4;

    /** The values that one thread interpolates at a time. */
    private static final int VALUES_PER_ITEM = 1 << 15;

    private final FourierAxis[] axes;
    private final EquispacedNodes nodes;
    private final boolean strain;
    private final Expansion expansion;
    private final Workers workers;
    private final CellKernel kernel;
    private final FrequencyBatches batches;
    private final int lanes;

    /** The plane of each z frequency, as [block][strain component][node frequency][lane]. */
    private final InterpolatedArray[] planes;

    private int selected;

    /** For each plane, the weights of the sample shapes with which it was last interpolated. */
    private final double[][] weights;

    /** The builder for the reference shape, and then one for each sample shape, while planes are being built. */
    private final List<SpectrumBuilder> builders = new ArrayList<>();

    Spectrum(
            CellKernel kernel,
            FourierAxis[] axes,
            FrequencyBatches batches,
            boolean strain,
            Expansion expansion,
            Workers workers) {
        this.kernel = kernel;
        this.axes = axes.clone();
        this.strain = strain;
        this.expansion = expansion;
        this.workers = workers;
        nodes = new EquispacedNodes(strain ? expansion.virial() : expansion.equispaced());
        this.batches = batches;
        lanes = expansion.arithmetic().lanes();
        planes = new InterpolatedArray[expansion.reused() ? axes[2].half() + 1 : 1];
        weights = new double[planes.length][0];
    }

    /**
     * The Coulomb kernel of a grid. On a periodic grid it takes the Ewald parameter that makes the spectrum cheapest to
     * build.
     */
    static CoulombKernel coulomb(Lattice edges, Grid grid, int reach, int order) {
        CoulombKernel best = new CoulombKernel(edges, reach, 0, Double.POSITIVE_INFINITY, grid);
        // Truncation leaves exp(−s²), well below the interpolation error even once the nodes amplify it.
        double s = Math.sqrt(Math.log(10) * Math.min(15, 3 + order * reach));
        double size = StrictMath.cbrt(edges.volume());
        double least = Double.POSITIVE_INFINITY;
        // Across a slab, every pass transforms the split's range too.
        double longest = grid.periodic(2) ? 8 * size : 1.6 * size;
        for (double cutoff = 0.999 * size; grid.periodic() && cutoff < longest; cutoff += 0.999 * size / 2) {
            CoulombKernel trial = new CoulombKernel(edges, reach, s / cutoff, cutoff, grid);
            double samples = SAMPLE_COST;
            double waves = grid.cells() / 2.0;
            for (int axis = 0; axis < 3; axis++) {
                samples *= (2 * trial.range(axis) + 1) * (2 * order - 1);
                waves *= ReciprocalSum.aliases(trial, axis);
            }
            if (samples / 2 + waves < least) {
                least = samples / 2 + waves;
                best = trial;
            }
        }
        return best;
    }

    /** The number of node frequencies. */
    int cube() {
        return nodes.period() * nodes.period() * nodes.period();
    }

    private int width() {
        return (strain ? 6 : 1) * cube();
    }

    /** Where a plane holds the block of a batch. */
    int at(Batch batch) {
        return batch.block() * width() * lanes;
    }

    /** The selected plane. */
    RealArray plane() {
        return planes[selected].values();
    }

    /**
     * Selects the plane of one z frequency, for the present shape of the cell. Unless the spectrum is reused, that
     * overwrites the plane before.
     */
    void select(int kz, Deformation deformation) {
        selected = expansion.reused() ? kz : 0;
        if (planes[selected] == null) {
            int length = Math.multiplyExact(batches.blocks().size(), width() * lanes);
            Arithmetic arithmetic = expansion.arithmetic();
            planes[selected] = new InterpolatedArray(arithmetic, build(0, deformation, kz, arithmetic.array(length)));
            for (int shape = 1; shape <= deformation.stretches().size(); shape++) {
                planes[selected].addSample(build(shape, deformation, kz, arithmetic.array(length)));
            }
        } else if (!expansion.reused()) {
            build(0, deformation, kz, plane());
        }
        if (!Arrays.equals(weights[selected], deformation.weights())) {
            weights[selected] = deformation.weights();
            InterpolatedArray plane = planes[selected];
            workers.forRanges(
                    plane.length(),
                    VALUES_PER_ITEM,
                    (worker, from, to) -> plane.interpolate(deformation.weights(), from, to));
        }
    }

    /** Fills a plane for the reference shape, which is number 0, or for a sample shape, and returns it. */
    private RealArray build(int shape, Deformation deformation, int kz, RealArray plane) {
        if (builders.size() == shape) {
            CellKernel own = shape == 0
                    ? kernel
                    : kernel.strained(deformation.stretches().get(shape - 1));
            builders.add(new SpectrumBuilder(own, axes, nodes, strain, expansion.vector(), workers));
        }
        double[] values = builders.get(shape).plane(kz);
        workers.forEach(batches.blocks().size(), (worker, block) -> {
            Batch batch = batches.blocks().get(block);
            for (int lane = 0; lane < batch.lanes().size(); lane++) {
                Frequency k = batch.lanes().get(lane);
                int place = axes[1].place(k.y()) * axes[0].stored() + axes[0].place(k.x());
                plane.loadLane(at(batch) + lane, width(), values, place * width());
            }
        });
        return plane;
    }

    /** Frees what only building the planes needs. */
    void release() {
        builders.clear();
    }

    /** The memory that the planes built so far take for one shape of the cell. */
    long bytes() {
        return Arrays.stream(planes)
                .filter(Objects::nonNull)
                .mapToLong(InterpolatedArray::bytes)
                .sum();
    }
}
