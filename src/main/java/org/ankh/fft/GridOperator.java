package org.ankh.fft;

import java.util.Arrays;
import org.ankh.comm.Workers;
import org.ankh.domain.Grid;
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
    private final LineWork[] work;
    private final Tallies tallies = new Tallies();
    private final Tally sums = new Tally();

    /** The length of one cell's complex nodes. */
    private final int row;

    /** After the transform along z, as [kz][x][y][row]. */
    private final double[][] planes;

    /** One plane after the transform along y, as [x][ky][row]. */
    private final double[] lines;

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
        spectrum = new Spectrum(kernel, axes, false, expansion, workers);
        strainSpectrum = new Spectrum(strained, axes, true, expansion, workers);
        row = 2 * expansion.basis().cube();
        planes = new double[axes[2].half() + 1][Math.multiplyExact(grid.nx() * grid.ny(), row)];
        lines = new double[Math.multiplyExact(grid.nx() * axes[1].frequencies(), row)];
        work = new LineWork[workers.threads()];
        Arrays.setAll(work, worker -> new LineWork(axes, expansion, spectrum, strainSpectrum));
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
        double[] plane = planes[kz];
        double[] eigenvalues = spectrum.plane(kz);
        double[] strained = output == Output.FORCES ? strainSpectrum.plane(kz) : eigenvalues;
        Axis y = axes[1];
        int cellLine = y.cells() * row;
        int line = y.frequencies() * row;
        workers.forEach(
                axes[0].cells(),
                (worker, x) -> work[worker].along(1).forward(plane, x * cellLine, row, lines, x * line, row));
        tallies.reset(y.period());
        workers.forEach(
                y.period(),
                (worker, i) ->
                        work[worker].convolve(lines, i + y.lowest(), kz, eigenvalues, strained, output, tallies.of(i)));
        tallies.addTo(sums);
        if (output != Output.ENERGY) {
            workers.forEach(axes[0].cells(), (worker, x) -> {
                Arrays.fill(lines, x * line, x * line + (y.lowest() + y.half()) * row, 0);
                work[worker].along(1).inverse(lines, x * line, row, plane, x * cellLine, row);
            });
        }
    }
}
