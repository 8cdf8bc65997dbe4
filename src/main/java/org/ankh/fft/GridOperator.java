package org.ankh.fft;

import java.util.Arrays;
import org.ankh.comm.Workers;
import org.ankh.domain.Grid;
import org.ankh.fft.FrequencyBatches.Batch;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Tallies;
import org.ankh.model.Tally;

/**
 * All interactions between the well-separated cells of a grid and their images. The modified charges are transformed
 * over the cells while they are unpadded, and then over the nodes. The energy is ½ Σ spectrum × |w|², so it needs that
 * forward transform alone. The charges are real, so only z frequencies from zero up are kept.
 */
public final class GridOperator {
    private final Lattice edges;
    private final Workers workers;
    private final Axis[] axes = new Axis[3];
    private final Spectrum spectrum;
    private final Spectrum strainSpectrum;
    private final FrequencyBatches batches;
    private final GridWork[] work;
    private final Tallies tallies = new Tallies();
    private final Tally sums = new Tally();

    /** The length of one cell's complex nodes. */
    private final int row;

    /** After the transform along z, as [kz][x][y][row]. */
    private final RealArray[] planes;

    /** One plane after the transform along y, as [x][ky][row]. */
    private final RealArray lines;

    /** And after that along x, as [kx][ky][row]. */
    private final RealArray waves;

    /** For cells with these edges, of which those within {@code reach} are near. */
    public GridOperator(Grid grid, Lattice edges, int reach, PairLaw law, Expansion expansion, Workers workers) {
        this.edges = edges;
        this.workers = workers;
        CoulombKernel coulomb = Spectrum.coulomb(edges, grid, reach, expansion.equispaced());
        CoulombKernel strained = Spectrum.coulomb(edges, grid, reach, expansion.virial());
        Arrays.setAll(axes, axis -> Axis.of(grid.count(axis), grid.periodic(axis) && !law.truncated(), edges, axis));
        if (grid.periods() == 2) {
            axes[2] = new Axis(grid.nz(), Math.max(coulomb.slabPeriod(), strained.slabPeriod()), axes[2].mirrored());
        }
        CellKernel kernel = law.truncated() ? new TruncatedKernel(edges, grid, law, workers) : coulomb;
        batches = new FrequencyBatches(axes[0], axes[1], expansion.arithmetic().lanes());
        spectrum = new Spectrum(kernel, axes, batches, false, expansion, workers);
        strainSpectrum = new Spectrum(strained, axes, batches, true, expansion, workers);
        row = 2 * GridWork.width(expansion);
        planes = new RealArray[axes[2].half() + 1];
        Arrays.setAll(planes, kz -> expansion.arithmetic().array(Math.multiplyExact(grid.nx() * grid.ny(), row)));
        lines = expansion.arithmetic().array(Math.multiplyExact(grid.nx() * axes[1].frequencies(), row));
        waves = expansion.arithmetic().array(Math.multiplyExact(axes[0].frequencies() * axes[1].frequencies(), row));
        work = new GridWork[workers.threads()];
        Arrays.setAll(work, worker -> new GridWork(axes, expansion));
    }

    /**
     * Adds the energy to the tally, and for forces the virial. Unless the output is the energy alone, it adds the
     * potential at the nodes to {@code locals}.
     *
     * @param slots for each cell in the order of {@link Grid#index}, its place in both arrays, or −1 if it is empty
     * @param scale a factor on the kernel
     */
    public void apply(double[] charges, int[] slots, Output output, double scale, double[] locals, Tally tally) {
        int columns = axes[0].cells() * axes[1].cells();
        double norm = scale / ((double) axes[0].period() * axes[1].period() * axes[2].period());
        sums.clear();
        workers.forEach(columns, (worker, column) -> work[worker].forwardZ(charges, slots, column, planes));
        for (int kz = 0; kz < planes.length; kz++) {
            applyPlane(kz, output);
        }
        tally.addEnergy(sums.energy() * norm / (2 * spectrum.cube()));
        if (output != Output.ENERGY) {
            workers.forEach(
                    columns,
                    (worker, column) -> work[worker].inverseZ(planes, column, norm / spectrum.cube(), slots, locals));
        }
        for (int term = 0; term < 81 && output == Output.FORCES; term++) {
            int i = term / 27;
            int j = term / 9 % 3;
            double sum = sums.virial(Math.min(i, j), Math.max(i, j)) * norm / (2 * strainSpectrum.cube());
            tally.addVirial(term / 3 % 3, term % 3, sum * edges.vector(i, term / 3 % 3) * edges.vector(j, term % 3));
        }
    }

    private void applyPlane(int kz, Output output) {
        RealArray plane = planes[kz];
        Axis x = axes[0];
        Axis y = axes[1];
        int cellLine = y.cells() * row;
        int line = y.frequencies() * row;
        // The first frequency of an even period repeats the last, and is left out.
        int skipped = y.lowest() + y.half();
        boolean back = output != Output.ENERGY;
        spectrum.select(kz);
        if (output == Output.FORCES) {
            strainSpectrum.select(kz);
        }
        workers.forEach(
                x.cells(),
                (worker, i) -> work[worker].along(1).forward(plane, i * cellLine, row, lines, i * line, row));
        workers.forEach(
                y.period(),
                (worker, i) -> work[worker]
                        .along(0)
                        .forward(lines, (skipped + i) * row, line, waves, (skipped + i) * row, line));
        tallies.reset(batches.batches().size());
        workers.forEach(batches.batches().size(), (worker, i) -> {
            Batch batch = batches.batches().get(i);
            work[worker].load(waves, batch);
            if (output == Output.FORCES) {
                work[worker].addStrain(batch, kz, strainSpectrum, tallies.of(i));
            }
            work[worker].convolve(waves, batch, kz, spectrum, back, tallies.of(i));
        });
        tallies.addTo(sums);
        if (back) {
            waves.fill(0, (x.lowest() + x.half()) * line, 0);
            workers.forEach(
                    y.period(),
                    (worker, i) -> work[worker]
                            .along(0)
                            .inverse(waves, (skipped + i) * row, line, lines, (skipped + i) * row, line));
            workers.forEach(x.cells(), (worker, i) -> {
                lines.fill(i * line, skipped * row, 0);
                work[worker].along(1).inverse(lines, i * line, row, plane, i * cellLine, row);
            });
        }
    }
}
