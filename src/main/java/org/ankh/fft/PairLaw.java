package org.ankh.fft;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ankh.kernel.PairKernel;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.parallel.Workers;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * The interaction that the engine sums. It is either the exact Coulomb lattice sum, or the truncated sum of the ANKH
 * paper: erfc(ξr)/r over a finite cube of periodic images, plus Ewald's self energy. Everything in which the two differ
 * is decided here, so the planner, the near field and the far field never ask which one they have.
 *
 * @param xi Ewald's parameter ξ in 1/Å, or 0 for the exact sum
 * @param images the layers of periodic images in the truncated sum
 */
public record PairLaw(double xi, int images) {
    public static final PairLaw COULOMB = new PairLaw(0, 0);

    /** The paper's own values, for whichever of the two the user leaves out. */
    private static final double PAPER_XI = 0.01;

    private static final int PAPER_IMAGES = 15;

    /** The exact sum unless the user set ξ or the images, for a cell with this many periodic vectors. */
    public static PairLaw of(Optional<Double> xi, Optional<Integer> images, int cellPeriods) {
        if (xi.isEmpty() && images.isEmpty()) {
            return COULOMB;
        }
        if (cellPeriods == 2) {
            throw new InputException("the paper's truncated sum (xi, images) is not for slabs");
        }
        return new PairLaw(xi.orElse(PAPER_XI), images.orElse(cellPeriods > 0 ? PAPER_IMAGES : 0));
    }

    private boolean truncated() {
        return xi > 0;
    }

    /** The interaction of two unit charges at a distance in Å. */
    public double at(double distance) {
        return truncated() ? Erfc.value(xi * distance) / distance : 1 / distance;
    }

    /** Ewald's self energy of some sites, from their sums of q², μ·μ and Θ:Θ. The exact sum has none. */
    public double selfEnergy(Moments kind, Table moments) {
        if (!truncated()) {
            return 0;
        }
        double[] squares = kind.squareSums(moments);
        double xi2 = xi * xi;
        return -xi / Math.sqrt(Math.PI) * (squares[0] + 2 * xi2 / 3 * squares[1] + 8 * xi2 * xi2 / 5 * squares[2]);
    }

    /** Throws if forces, fields or potentials at the sites are wanted from a law that gives only the energy. */
    public void checkOutput(boolean perSite) {
        if (truncated() && perSite) {
            throw new InputException("the paper's truncated sum (xi, images) gives only the permanent energy");
        }
    }

    /** How many axes of the grid wrap around, in a cell with this many periodic vectors. */
    public int periods(int cellPeriods) {
        return truncated() && images == 0 ? 0 : cellPeriods;
    }

    /** The most layers of near leaves that the far field can leave out, if the planner would allow this many. */
    public int longestReach(int allowed) {
        return truncated() ? 1 : allowed;
    }

    /**
     * Whether the sum runs over the whole lattice. Then its value is the plain Ewald sum's, whichever vectors describe
     * the cell and wherever the origin is. A finite cube of images must be laid around the cell as it was given.
     */
    public boolean sumsWholeLattice() {
        return !truncated();
    }

    /** Whether the law is a power of the distance, so that one set of operators serves cells of every size. */
    public boolean scaleFree() {
        return !truncated();
    }

    /** Whether the near field has vector kernels and single precision for this law. */
    public boolean hasFastKernels() {
        return !truncated();
    }

    /** A new kernel for the near field. It is portable and in double precision unless {@link #hasFastKernels}. */
    public PairKernel nearKernel(boolean vector, boolean single, Moments kind, Output output) {
        return PairKernel.of(vector, single, kind, output, xi);
    }

    /** The settings that select this law, by the names under which a plan reports them. */
    public Map<String, Object> parameters() {
        Map<String, Object> values = new LinkedHashMap<>();
        if (truncated()) {
            values.put("xi", xi);
            values.put("images", images);
        }
        return values;
    }

    /** The same interaction with an open boundary. */
    PairLaw withoutImages() {
        return new PairLaw(xi, 0);
    }

    /** The kernel that the Fourier operator diagonalises, on the grid for which {@code coulomb} is the exact one. */
    CellKernel farKernel(CoulombKernel coulomb, Workers workers) {
        return truncated() ? new TruncatedKernel(coulomb.edges(), coulomb.limits(), this, workers) : coulomb;
    }
}
