package org.ankh.fft;

import org.ankh.comm.Workers;
import org.ankh.domain.Grid;
import org.ankh.model.Lattice;
import org.jspecify.annotations.Nullable;

/** The real eigenvalues of the Fourier operator or of its derivative by strain, built on first use. */
final class Spectrum {
    /** The time to sample the kernel once, over that to visit one plane wave. */
    private static final double SAMPLE_COST = 4;

    private final Axis[] axes;
    private final Equispaced nodes;
    private final boolean strain;
    private final Expansion expansion;
    private final Workers workers;
    private final CellKernel kernel;
    private final double[][] planes;
    private @Nullable SpectrumBuilder builder;
    private boolean complete;

    Spectrum(CellKernel kernel, Axis[] axes, boolean strain, Expansion expansion, Workers workers) {
        this.kernel = kernel;
        this.axes = axes.clone();
        this.strain = strain;
        this.expansion = expansion;
        this.workers = workers;
        nodes = new Equispaced(strain ? expansion.virial() : expansion.equispaced());
        planes = new double[expansion.reused() ? axes[2].half() + 1 : 1][0];
    }

    /** The Coulomb kernel of a grid. On a periodic one, with the Ewald parameter that builds the spectrum soonest. */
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

    /** The values for one cell frequency and one strain component. */
    int cube() {
        return nodes.period() * nodes.period() * nodes.period();
    }

    /** Where a plane holds a cell frequency. */
    int at(int kx, int ky) {
        return (axes[1].place(ky) * axes[0].stored() + axes[0].place(kx)) * (strain ? 6 : 1) * cube();
    }

    /**
     * The plane of one z frequency. A pass asks for each in ascending order, and may lose it on asking for the next.
     */
    double[] plane(int kz) {
        int kept = expansion.reused() ? kz : 0;
        if (!complete) {
            SpectrumBuilder current = builder != null
                    ? builder
                    : new SpectrumBuilder(kernel, axes, nodes, strain, expansion.vector(), workers);
            if (planes[kept].length == 0) {
                planes[kept] =
                        new double[Math.multiplyExact(axes[0].stored() * axes[1].stored(), (strain ? 6 : 1) * cube())];
            }
            current.fill(kz, planes[kept]);
            builder = kz < axes[2].half() ? current : null;
            complete = builder == null && expansion.reused();
        }
        return planes[kept];
    }
}
