package org.ankh.fft;

import java.util.Arrays;
import org.ankh.fft.FrequencyBatches.Batch;
import org.ankh.fft.FrequencyBatches.Frequency;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;
import org.ankh.model.Moments;
import org.ankh.model.Tally;

/**
 * One thread's buffers and steps in a {@link GridOperator}: the transform of a column of cells along z, and the
 * convolution over the nodes for a batch of frequencies.
 */
final class GridTransforms {
    private final FourierAxis[] axes;
    private final AxisTransform[] transforms = new AxisTransform[3];
    private final NodeTransform nodes;
    private final NodeTransform strainNodes;
    private final int cube;
    private final int lanes;

    /**
     * The number of a cell's nodes, padded. The charges are real, so the transform along z takes the second half of the
     * nodes as the imaginary parts of the first half.
     */
    private final int width;

    private final RealArray cells;
    private final RealArray frequencies;

    /** A cube of nodes in each lane. */
    private final RealArray cubes;

    private final int imaginary;

    /**
     * Where each node goes in {@link #cubes}, for each way to mirror x and y. Mirroring the nodes lets a negative
     * frequency use the spectrum of the positive one.
     */
    private final int[][] places = new int[4][];

    GridTransforms(FourierAxis[] axes, Expansion expansion) {
        this.axes = axes.clone();
        Arithmetic arithmetic = expansion.arithmetic();
        int order = expansion.basis().order();
        cube = expansion.basis().cube();
        lanes = arithmetic.lanes();
        width = expansion.stride();
        Arrays.setAll(transforms, axis -> AxisTransform.create(axes[axis], axis == 2 ? width / 2 : width, arithmetic));
        nodes = new NodeTransform(expansion.basis(), new EquispacedNodes(expansion.equispaced()), arithmetic);
        strainNodes = new NodeTransform(expansion.basis(), new EquispacedNodes(expansion.virial()), arithmetic);
        cells = arithmetic.array(axes[2].cells() * width);
        frequencies = arithmetic.array(axes[2].frequencies() * width);
        int plane = NodeTransform.planeStride(order);
        imaginary = order * plane * lanes;
        cubes = arithmetic.array(2 * imaginary);
        for (int flips = 0; flips < 4; flips++) {
            places[flips] = new int[cube];
            for (int node = 0; node < cube; node++) {
                int x = flips < 2 ? node / (order * order) : order - 1 - node / (order * order);
                int y = flips % 2 == 0 ? node / order % order : order - 1 - node / order % order;
                places[flips][node] = (x * plane + y * order + node % order) * lanes;
            }
        }
    }

    AxisTransform along(int axis) {
        return transforms[axis];
    }

    /**
     * Transforms one column of cells along z, into the planes. The two halves of the nodes, A and B, are transformed
     * together as Z = A + iB. Then 2A(k) is Z(k) plus the conjugate of Z(−k), and B follows likewise.
     */
    void forwardZ(RealArray charges, FrequencyPlanes planes, int column) {
        int[] slots = planes.slots();
        for (int z = 0; z < axes[2].cells(); z++) {
            int slot = slots[column * axes[2].cells() + z];
            if (slot < 0) {
                cells.fill(z * width, width, 0);
            } else {
                cells.copy(z * width, width, charges, slot * width);
            }
        }
        transforms[2].apply(false, cells, 0, width, frequencies, 0, width);
        int half = width / 2;
        for (int kz = 0; kz < planes.count(); kz++) {
            int at = planes.at(kz, column);
            int up = (axes[2].half() + kz) * width;
            int down = (axes[2].half() - kz) * width;
            planes.plane(kz).butterfly(half, 0.5, frequencies, down, up, at, at + width + half);
            planes.plane(kz).butterfly(half, 0.5, frequencies, up + half, down + half, at + half, at + width);
        }
    }

    /** Writes or adds one column of the planes' inverse transform, times a factor, to the cells' potentials. */
    void inverseZ(FrequencyPlanes planes, int column, double factor, RealArray locals, boolean add) {
        int[] slots = planes.slots();
        int half = width / 2;
        for (int kz = 0; kz < planes.count(); kz++) {
            int at = planes.at(kz, column);
            int up = (axes[2].half() + kz) * width;
            int down = (axes[2].half() - kz) * width;
            // The highest frequency of an even period has two rows, which share it.
            double share = kz == 0 ? factor : factor * multiplicity(kz) / 2;
            frequencies.butterfly(half, share, planes.plane(kz), at, at + width + half, down, up);
            frequencies.butterfly(half, share, planes.plane(kz), at + half, at + width, up + half, down + half);
        }
        transforms[2].apply(true, frequencies, 0, width, cells, 0, width);
        for (int z = 0; z < axes[2].cells(); z++) {
            int slot = slots[column * axes[2].cells() + z];
            if (slot >= 0 && add) {
                locals.addScaled(slot * width, cube, 1, cells, z * width);
            } else if (slot >= 0) {
                locals.copy(slot * width, cube, cells, z * width);
            }
        }
    }

    /** Copies a batch into the lanes, from a plane that is stored as [kx][ky][real or imaginary][node]. */
    void load(RealArray waves, Batch batch) {
        for (int lane = 0; lane < batch.lanes().size(); lane++) {
            Frequency k = batch.lanes().get(lane);
            cubes.spread(lane, imaginary, places(k), waves, at(k), width);
        }
    }

    /** Tallies Σ spectrum × |w|² for the six strain components, in the upper triangle of the virial. */
    void addStrain(Batch batch, int kz, Spectrum spectrum, Tally tally) {
        strainNodes.convolve(cubes, spectrum.plane(), spectrum.at(batch), 6, false);
        for (int lane = 0; lane < batch.lanes().size(); lane++) {
            Frequency k = batch.lanes().get(lane);
            for (int i = 0; i < 3; i++) {
                for (int j = i; j < 3; j++) {
                    int weight = sign(i, k) * sign(j, k) * multiplicity(kz);
                    tally.addVirial(i, j, weight * strainNodes.sum(Moments.symmetric(i, j), lane));
                }
            }
        }
    }

    /** Tallies Σ spectrum × |w|². With {@code back}, it writes the product's inverse transform to the plane. */
    void convolve(RealArray waves, Batch batch, int kz, Spectrum spectrum, boolean back, Tally tally) {
        nodes.convolve(cubes, spectrum.plane(), spectrum.at(batch), 1, back);
        for (int lane = 0; lane < batch.lanes().size(); lane++) {
            tally.addEnergy(multiplicity(kz) * nodes.sum(0, lane));
            if (back) {
                Frequency k = batch.lanes().get(lane);
                cubes.collect(lane, imaginary, places(k), waves, at(k), width);
            }
        }
    }

    private int at(Frequency k) {
        return ((k.x() + axes[0].half()) * axes[1].frequencies() + k.y() + axes[1].half()) * 2 * width;
    }

    private int[] places(Frequency k) {
        return places[1 - sign(0, k) + (1 - sign(1, k)) / 2];
    }

    private int sign(int axis, Frequency k) {
        return axis == 2 ? 1 : axes[axis].sign(axis == 0 ? k.x() : k.y());
    }

    /** How many planes the plane kz stands for: itself and −kz, unless these are the same. */
    private int multiplicity(int kz) {
        return 2 * kz % axes[2].period() == 0 ? 1 : 2;
    }
}
