package org.ankh.interpolation;

import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;
import org.ankh.kernel.RowProgram;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * L2P, the last step of the far field: it interpolates the potential at a leaf's nodes to get the fields, or the forces
 * and torques, at the leaf's sites. Each lane of a vector takes one leaf. An instance serves one thread.
 */
public final class LocalExpansions {
    private final PartialDerivatives derivatives;
    private final int order;
    private final int stride;
    private final int terms;

    /** The number of columns of moments that are read; the next field counts the columns of results. */
    private final int momentCount;

    private final int resultCount;

    /**
     * In the program, the first row of the potential at the nodes. The next two fields give the first row of a site's
     * offset and moments, and of its results.
     */
    private final int potential;

    private final int inputs;
    private final int outputs;

    /**
     * The first of nine rows that sum N[a][b] = φ_a μ_b + 2 φ_ac Θ_cb over the sites. N is the change in energy as the
     * moments are deformed; it gives the torques and a part of the virial.
     */
    private final int responses;

    private final RowProgram.Runner runner;
    private final LeafBatch batch;

    public LocalExpansions(Chebyshev basis, Lattice edges, Moments kind, Output output, Arithmetic arithmetic) {
        this(basis, edges, kind, output == Output.FORCES, kind.dipoleSets() > 0 ? 3 : output.columns(kind), arithmetic);
    }

    /** For points without moments: φ, and with {@code gradients} ∇φ too. */
    public LocalExpansions(Chebyshev basis, Lattice edges, boolean gradients, Arithmetic arithmetic) {
        this(basis, edges, Moments.CHARGES, false, gradients ? 4 : 1, arithmetic);
    }

    private LocalExpansions(
            Chebyshev basis, Lattice edges, Moments kind, boolean forces, int results, Arithmetic arithmetic) {
        order = basis.order();
        stride = basis.stride(arithmetic);
        momentCount = forces ? kind.columns() : 0;
        resultCount = results;
        derivatives = new PartialDerivatives(forces ? kind.order() + 1 : results == 1 ? 0 : results <= 4 ? 1 : 2);
        terms = derivatives.degree() + 1;
        RowProgram program = new RowProgram(arithmetic);
        potential = program.rows(basis.cube());
        inputs = program.rows(3 + momentCount);
        responses = program.rows(9);
        int own = writeDerivatives(program, new LagrangeRows(program, basis, edges, terms));
        int cartesian = writeChainRule(program, own, derivatives.chainRule(edges));
        outputs = forces ? writeForces(program, cartesian) : cartesian + derivatives.count() - resultCount;
        runner = program.finish();
        batch = new LeafBatch(arithmetic.lanes());
    }

    /** Returns the first row of the potential's derivatives by the cell's own coordinates. */
    private int writeDerivatives(RowProgram program, LagrangeRows polynomials) {
        int plane = order * order;
        int width = terms * order;
        int pairs = terms * (terms + 1) / 2;
        int alongU = program.rows(width);
        int alongV = program.rows(width);
        int alongW = program.rows(width);
        // As [v node][a][w node], and as [w node][a and b, by their sum].
        int planes = program.rows(order * width);
        int lines = program.rows(order * pairs);
        int own = program.rows(derivatives.count());
        polynomials.write(inputs, alongU, alongV, alongW);
        for (int i = 0; i < terms * plane; i++) {
            int a = i / plane;
            program.set(planes + i % plane / order * width + a * order + i % order)
                    .plus(order, alongU + a * order, 1, potential + i % plane, plane);
        }
        for (int b = 0; b < terms; b++) {
            for (int i = 0; i < (terms - b) * order; i++) {
                program.set(lines + i % order * pairs + pair(i / order, b))
                        .plus(order, alongV + b * order, 1, planes + i, width);
            }
        }
        for (int c = 0; c < terms; c++) {
            for (int sum = 0; sum + c < terms; sum++) {
                for (int b = 0; b <= sum; b++) {
                    program.set(own + derivatives.index(sum - b, b, c))
                            .plus(order, alongW + c * order, 1, lines + pair(sum - b, b), pairs);
                }
            }
        }
        return own;
    }

    private static int pair(int a, int b) {
        return (a + b) * (a + b + 1) / 2 + b;
    }

    private int writeChainRule(RowProgram program, int own, double[] chainRule) {
        int count = derivatives.count();
        int cartesian = program.rows(count);
        for (int row = 0; row < count; row++) {
            program.set(cartesian + row);
            for (int column = 0; column < count; column++) {
                program.plusTimes(chainRule[row * count + column], own + column);
            }
        }
        return cartesian;
    }

    /** Returns the first row of the gradient, which the torque follows. */
    private int writeForces(RowProgram program, int cartesian) {
        int moments = inputs + 3;
        int results = program.rows(6);
        int doubled = program.rows(6);
        int response = program.rows(9);
        for (int m = Moments.QUADRUPOLE; m < momentCount; m++) {
            program.set(doubled + m - Moments.QUADRUPOLE).plusTimes(2, moments + m);
        }
        for (int a = 0; a < 3; a++) {
            program.set(results + a);
            for (int m = 0; m < momentCount; m++) {
                int moment = Moments.multiplicity(m) == 2 ? doubled + m - Moments.QUADRUPOLE : moments + m;
                program.plus(moment, cartesian + PartialDerivatives.raised(m, a));
            }
        }
        if (momentCount == 1) {
            return results;
        }
        for (int i = 0; i < 9; i++) {
            int a = i % 3;
            int b = i / 3;
            program.set(response + 3 * a + b).plus(moments + Moments.DIPOLE + b, cartesian + Moments.DIPOLE + a);
            for (int c = 0; c < 3 && momentCount > Moments.QUADRUPOLE; c++) {
                program.plus(
                        doubled + Moments.symmetric(c, b), cartesian + Moments.QUADRUPOLE + Moments.symmetric(a, c));
            }
        }
        for (int i = 0; i < 9; i++) {
            program.set(responses + i).plusTimes(1, responses + i).plusTimes(1, response + i);
        }
        for (int axis = 0; axis < 3; axis++) {
            int a = (axis + 1) % 3;
            int b = (axis + 2) % 3;
            program.set(results + 3 + axis).plusTimes(1, response + 3 * a + b).plusTimes(-1, response + 3 * b + a);
        }
        return results;
    }

    /**
     * Adds the far field of a range of leaves to the results. For forces it also adds to the virial the part that comes
     * from the moments staying fixed while the cell, in whose coordinates they were interpolated, is strained.
     */
    public void evaluate(LeafSites sites, int fromLeaf, int toLeaf, RealArray locals, Table results, Tally tally) {
        RealArray rows = runner.rows();
        int lanes = rows.lanes();
        int cube = order * order * order;
        batch.deal(sites.starts(), fromLeaf, toLeaf);
        while (batch.advance()) {
            for (int lane = 0; lane < batch.leaves(); lane++) {
                rows.loadLane(potential * lanes + lane, cube, locals, batch.leaf(lane) * stride);
            }
            rows.fill(responses * lanes, 9 * lanes, 0);
            for (int step = 0; step < batch.steps(); step++) {
                evaluateStep(sites, step, results);
            }
            for (int i = 0; i < 9 && momentCount > 1; i++) {
                for (int lane = 0; lane < batch.leaves(); lane++) {
                    tally.addVirial(i / 3, i % 3, -rows.get((responses + i) * lanes + lane));
                }
            }
        }
    }

    private void evaluateStep(LeafSites sites, int step, Table results) {
        RealArray rows = runner.rows();
        int busy = batch.busy(step);
        for (int c = 0; c < 3 + momentCount; c++) {
            double[] column =
                    c < 3 ? sites.offsets().column(c) : sites.moments().column(c - 3);
            rows.gather((inputs + c) * rows.lanes(), column, batch.firstRows, step, busy);
        }
        runner.run();
        for (int c = 0; c < resultCount; c++) {
            rows.scatter(
                    (outputs + c) * rows.lanes(), results.column(3 * sites.set() + c), batch.firstRows, step, busy);
        }
    }
}
