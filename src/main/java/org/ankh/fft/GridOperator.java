package org.ankh.fft;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.domain.Grid;
import org.ankh.fft.FrequencyBatches.Batch;
import org.ankh.interpolation.Deformation;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Tally;
import org.ankh.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * ANKH-FFT's operator: the interactions between all well-separated cells of a grid and their periodic images, as a
 * convolution. The cells are the leaves for {@link LeafField}, a tree's roots for {@link RootField}, and the leaves of
 * one block for {@link BlockField}.
 *
 * <p>The modified charges are Fourier transformed first over the cells, while their nodes are not yet padded, and then
 * over the nodes, which gives the amplitudes w. The energy is ½ Σ spectrum × |w|², so it needs the forward transform
 * alone. The charges are real, so only the z frequencies from zero up are kept.
 */
final class GridOperator {
    private final int side;
    private final Workers workers;
    private final Arithmetic arithmetic;
    private final FourierAxis[] axes = new FourierAxis[3];
    private final Spectrum spectrum;
    private final Spectrum strainSpectrum;
    private final FrequencyBatches batches;
    private final List<GridTransforms> work;
    private final Tally sums = new Tally();

    /** The number of values for one cell or frequency: the real and then the imaginary parts of its nodes, padded. */
    private final int row;

    /**
     * How many real parts of a row, and how many imaginary parts, go to other ranks. The padding depends on the
     * processor, so it is not sent.
     */
    final int travelling;

    /** One plane after the transform along y, as [x][ky][row]. */
    private final RealArray lines;

    /** The plane after the transforms along y and x, as [kx][ky][row]. */
    private final RealArray waves;

    /** All the planes, when {@link #apply} runs the whole operator on one rank. */
    private @Nullable FrequencyPlanes whole;

    private int[] everyColumn = new int[0];

    /**
     * The operator for cells that are {@code side} leaves wide.
     *
     * @param leafEdges the vectors of a leaf in the reference shape
     * @param reach cells up to this many apart on every axis are near, and left out
     */
    GridOperator(Grid grid, Lattice leafEdges, int side, int reach, PairLaw law, Expansion expansion, Workers workers) {
        this.side = side;
        this.workers = workers;
        Lattice edges = leafEdges.scaled(side, side, side);
        CoulombKernel coulomb = Spectrum.coulomb(edges, grid, reach, expansion.equispaced());
        CoulombKernel strained = Spectrum.coulomb(edges, grid, reach, expansion.virial());
        Arrays.setAll(
                axes,
                axis -> FourierAxis.of(grid.count(axis), grid.periodic(axis) && law.sumsWholeLattice(), edges, axis));
        if (grid.periods() == 2) {
            axes[2] = new FourierAxis(
                    grid.nz(), Math.max(coulomb.slabPeriod(), strained.slabPeriod()), axes[2].mirrored());
        }
        CellKernel kernel = law.farKernel(coulomb, workers);
        batches = new FrequencyBatches(axes[0], axes[1], expansion.arithmetic().lanes());
        spectrum = new Spectrum(kernel, axes, batches, false, expansion, workers);
        strainSpectrum = new Spectrum(strained, axes, batches, true, expansion, workers);
        row = 2 * expansion.stride();
        travelling = expansion.travelling();
        arithmetic = expansion.arithmetic();
        lines = expansion.arithmetic().array(Math.multiplyExact(grid.nx() * axes[1].frequencies(), row));
        waves = expansion.arithmetic().array(Math.multiplyExact(axes[0].frequencies() * axes[1].frequencies(), row));
        work = workers.perThread(worker -> new GridTransforms(axes, expansion));
    }

    /**
     * Adds the energy to the tally, and for forces the virial. Unless the output is the energy alone, it adds the
     * potential at the nodes to {@code locals}.
     *
     * @param slots for each cell in the order of {@link Grid#index}, its place in both arrays, or −1 if it is empty
     */
    void apply(RealArray charges, int[] slots, Output output, Deformation deformation, RealArray locals, Tally tally) {
        FrequencyPlanes planes = whole != null ? whole : planes(0, axes[2].half() + 1);
        whole = planes;
        int columns = axes[0].cells() * axes[1].cells();
        everyColumn = everyColumn.length == columns
                ? everyColumn
                : IntStream.range(0, columns).toArray();
        planes.open(everyColumn, slots);
        forward(charges, planes);
        convolve(planes, output, deformation, tally);
        if (output != Output.ENERGY) {
            inverse(planes, deformation, locals, true);
        }
    }

    /** The memory that the spectra built so far take for one shape of the cell. */
    long bytes() {
        return spectrum.bytes() + strainSpectrum.bytes();
    }

    PlaneOwners shares(int ranks) {
        return new PlaneOwners(axes[2].half() + 1, ranks, 2 * lines.packed(travelling));
    }

    /** Room for one set of charges, on a rank that convolves some of the planes. */
    FrequencyPlanes planes(int first, int end) {
        return new FrequencyPlanes(arithmetic, axes[2].half() + 1, first, end, axes[0].cells() * axes[1].cells(), row);
    }

    /** Transforms this rank's columns along z. */
    void forward(RealArray charges, FrequencyPlanes planes) {
        workers.forEach(planes.columns(), (worker, column) -> work.get(worker).forwardZ(charges, planes, column));
    }

    /** Writes or adds the potentials of this rank's columns, once all their planes are convolved. */
    void inverse(FrequencyPlanes planes, Deformation deformation, RealArray locals, boolean add) {
        double factor = norm(deformation) / spectrum.cube();
        workers.forEach(
                planes.columns(), (worker, column) -> work.get(worker).inverseZ(planes, column, factor, locals, add));
    }

    private double norm(Deformation deformation) {
        return deformation.scale() / ((double) axes[0].period() * axes[1].period() * axes[2].period());
    }

    /**
     * Adds the energy of this rank's planes to the tally. Unless only the energy is wanted, it replaces the charges in
     * those planes with their potentials.
     */
    void convolve(FrequencyPlanes planes, Output output, Deformation deformation, Tally tally) {
        double norm = norm(deformation);
        sums.clear();
        for (int kz = planes.first; kz < planes.end; kz++) {
            applyPlane(planes.plane(kz), kz, output, deformation);
        }
        spectrum.release();
        strainSpectrum.release();
        tally.addEnergy(sums.energy() * norm / (2 * spectrum.cube()));
        Lattice edges = deformation.edges().scaled(side, side, side);
        for (int term = 0; term < 81 && output == Output.FORCES; term++) {
            int i = term / 27;
            int j = term / 9 % 3;
            double sum = sums.virial(Math.min(i, j), Math.max(i, j)) * norm / (2 * strainSpectrum.cube());
            tally.addVirial(term / 3 % 3, term % 3, sum * edges.vector(i, term / 3 % 3) * edges.vector(j, term % 3));
        }
    }

    private void applyPlane(RealArray plane, int kz, Output output, Deformation deformation) {
        FourierAxis x = axes[0];
        FourierAxis y = axes[1];
        int cellLine = y.cells() * row;
        int line = y.frequencies() * row;
        boolean back = output != Output.ENERGY;
        spectrum.select(kz, deformation);
        if (output == Output.FORCES) {
            strainSpectrum.select(kz, deformation);
        }
        workers.forEach(
                x.cells(),
                (worker, i) -> work.get(worker).along(1).apply(false, plane, i * cellLine, row, lines, i * line, row));
        alongX(false, lines, waves);
        workers.tally(batches.batches().size(), 1, sums, (worker, i, end, part) -> {
            Batch batch = batches.batches().get(i);
            work.get(worker).load(waves, batch);
            if (output == Output.FORCES) {
                work.get(worker).addStrain(batch, kz, strainSpectrum, part);
            }
            work.get(worker).convolve(waves, batch, kz, spectrum, back, part);
        });
        if (back) {
            waves.fill(0, x.skipped() * line, 0);
            alongX(true, waves, lines);
            workers.forEach(x.cells(), (worker, i) -> {
                lines.fill(i * line, y.skipped() * row, 0);
                work.get(worker).along(1).apply(true, lines, i * line, row, plane, i * cellLine, row);
            });
        }
    }

    private void alongX(boolean back, RealArray in, RealArray out) {
        int line = axes[1].frequencies() * row;
        workers.forEach(axes[1].period(), (worker, i) -> {
            int at = (axes[1].skipped() + i) * row;
            work.get(worker).along(0).apply(back, in, at, line, out, at, line);
        });
    }
}
