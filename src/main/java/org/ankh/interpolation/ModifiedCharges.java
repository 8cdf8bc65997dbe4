package org.ankh.interpolation;

import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;
import org.ankh.kernel.RowProgram;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;

/**
 * P2M, the first step of the far field: it replaces a leaf's sites by point charges Q[n] = Σ (q + μ·∇ + Θ:∇∇) S[n] at
 * its nodes, where S[n] is the Lagrange polynomial of node n. The sum is built axis by axis, and each lane of a vector
 * takes one leaf. An instance serves one thread.
 */
public final class ModifiedCharges {
    private final PartialDerivatives derivatives;
    private final int order;
    private final int stride;
    private final int terms;

    /** The first moment that the sites have. A set of pure dipoles has no charges. */
    private final int firstMoment;

    /** The sites of each leaf that one run of the program takes. Several share the cost of loading and storing Q. */
    private final int group;

    /** The first row of the inputs, which are the offset and the moments of each site of a run. */
    private final int inputs;

    private final int sums;
    private final RowProgram.Runner runner;
    private final LeafBatch batch;

    public ModifiedCharges(Chebyshev basis, Lattice edges, Moments kind, Arithmetic arithmetic) {
        derivatives = new PartialDerivatives(kind.order());
        order = basis.order();
        stride = basis.stride(arithmetic);
        terms = kind.order() + 1;
        firstMoment = kind.dipoleSets() > 0 ? Moments.DIPOLE : 0;
        group = 4 / terms;
        RowProgram program = new RowProgram(arithmetic);
        inputs = program.rows(group * (3 + derivatives.count()));
        sums = program.rows(basis.cube());
        write(program, new LagrangeRows(program, basis, edges, terms), derivatives.chainRule(edges));
        runner = program.finish();
        batch = new LeafBatch(arithmetic.lanes());
    }

    private void write(RowProgram program, LagrangeRows polynomials, double[] chainRule) {
        int count = derivatives.count();
        int plane = order * order;
        int alongU = program.rows(group * terms * order);
        int alongV = program.rows(terms * order);
        int alongW = program.rows(terms * order);
        int moments = program.rows(count);
        int lines = program.rows(terms * order);
        int planes = program.rows(group * terms * plane);
        for (int site = 0; site < group; site++) {
            int input = inputs + site * (3 + count);
            polynomials.write(input, alongU + site * terms * order, alongV, alongW);
            for (int own = 0; own < count; own++) {
                program.set(moments + own);
                for (int m = firstMoment; m < count; m++) {
                    program.plusTimes(Moments.multiplicity(m) * chainRule[m * count + own], input + 3 + m);
                }
            }
            for (int a = 0; a < terms; a++) {
                writeLines(program, a, moments, alongW, lines);
                for (int node = 0; node < plane; node++) {
                    program.set(planes + (site * terms + a) * plane + node)
                            .plus(terms - a, alongV + node / order, order, lines + node % order, order);
                }
            }
        }
        for (int node = 0; node < order * plane; node++) {
            program.set(sums + node)
                    .plusTimes(1, sums + node)
                    .plus(group * terms, alongU + node / plane, order, planes + node % plane, plane);
        }
    }

    /** For the moments with {@code a} derivatives along u, their factors over the w nodes by derivative along v. */
    private void writeLines(RowProgram program, int a, int moments, int alongW, int lines) {
        for (int b = 0; a + b < terms; b++) {
            for (int k = 0; k < order; k++) {
                program.set(lines + b * order + k);
                for (int c = 0; a + b + c < terms; c++) {
                    program.plus(moments + derivatives.index(a, b, c), alongW + c * order + k);
                }
            }
        }
    }

    /** Writes the modified charges of a range of leaves, each at its index times the {@link Chebyshev#stride}. */
    public void compute(LeafSites sites, int fromLeaf, int toLeaf, RealArray charges) {
        RealArray rows = runner.rows();
        int lanes = rows.lanes();
        int cube = order * order * order;
        batch.deal(sites.starts(), fromLeaf, toLeaf);
        while (batch.advance()) {
            rows.fill(sums * lanes, cube * lanes, 0);
            for (int step = 0; step < batch.steps(); step += group) {
                for (int site = 0; site < group; site++) {
                    load(sites, step + site, inputs + site * (3 + derivatives.count()));
                }
                runner.run();
            }
            for (int lane = 0; lane < batch.leaves(); lane++) {
                rows.storeLane(sums * lanes + lane, cube, charges, batch.leaf(lane) * stride);
            }
        }
    }

    private void load(LeafSites sites, int step, int input) {
        RealArray rows = runner.rows();
        int busy = batch.busy(step);
        for (int axis = 0; axis < 3; axis++) {
            rows.gather((input + axis) * rows.lanes(), sites.offsets().column(axis), batch.firstRows, step, busy);
        }
        for (int m = firstMoment; m < derivatives.count(); m++) {
            double[] column = sites.moments().column(3 * sites.set() + m - firstMoment);
            rows.gather((input + 3 + m) * rows.lanes(), column, batch.firstRows, step, busy);
        }
    }
}
