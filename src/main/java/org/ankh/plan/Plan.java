package org.ankh.plan;

import java.util.LinkedHashMap;
import java.util.Map;
import org.ankh.domain.Balancer;
import org.ankh.domain.Grid;
import org.ankh.domain.Shape;
import org.ankh.fft.PairLaw;
import org.ankh.kernel.Vectors;
import org.ankh.solver.Method;

/**
 * Everything that the planner has decided for one set of moments, which an engine then carries out. For {@link
 * Method#EWALD}, only the method and the memory mean anything.
 *
 * @param single whether the near field is computed in single precision
 * @param singleFar the same for P2M, the Fourier operator and L2P
 * @param vector whether the vector kernels run
 * @param dipoleScale as {@link ErrorModel#dipoleScale}, or zero if every pass must run at the plan's own orders
 * @param balancer the weights by which the work is shared out
 * @param bytesPerRank the predicted heap that a rank needs, its share of the input included
 */
public record Plan(
        Method method,
        Shape shape,
        Orders orders,
        boolean single,
        boolean singleFar,
        PairLaw law,
        boolean vector,
        double dipoleScale,
        Balancer balancer,
        long bytesPerRank) {

    /** A pass at a lower order may err by this share of the plan's own errors, which adds 3% to them. */
    private static final double LOWER_ORDER_SHARE = 0.25;

    private static final int LOWEST_ORDER = 3;

    /**
     * The cheapest orders for a pass over small dipoles, such as a correction of the induced ones.
     *
     * @param rmsDipole in e·Å, or infinity for the plan's own orders
     * @param forces whether the pass gives the dipoles' forces on each other, and not their fields
     */
    public Orders ordersFor(double rmsDipole, boolean forces) {
        // One order less would hardly repay the set-up and the memory of its operators.
        for (int lower = LOWEST_ORDER; lower <= orders.chebyshev() - 2 && dipoleScale > 0; lower++) {
            if (ErrorModel.shareOfErrors(lower, orders.chebyshev(), shape.reach(), rmsDipole / dipoleScale, forces)
                    <= LOWER_ORDER_SHARE) {
                return orders.lowered(lower);
            }
        }
        return orders;
    }
    /** The kernel of the near field. */
    public String kernel() {
        return Vectors.name(vector && method != Method.EWALD && law.hasFastKernels());
    }

    /** By {@link Parameter#label}, in the form that a {@link Request} takes back. */
    public Map<String, Object> parameters() {
        Map<String, Object> values = new LinkedHashMap<>();
        if (method == Method.EWALD) {
            return values;
        }
        Grid grid = shape.grid();
        values.put(Parameter.GRID.label(), grid.nx() + "x" + grid.ny() + "x" + grid.nz());
        values.put(Parameter.DEPTH.label(), shape.depth());
        values.put(Parameter.ORDER.label(), orders.chebyshev());
        values.put(Parameter.EQUISPACED_ORDER.label(), orders.equispaced());
        values.put(Parameter.VIRIAL_ORDER.label(), orders.virial());
        if (shape.depth() > 0) {
            values.put(Parameter.COMPRESSION.label(), orders.compression());
        }
        if (shape.block() > 0) {
            values.put(Parameter.BLOCK.label(), shape.block());
        }
        values.put(Parameter.REACH.label(), shape.reach());
        values.put(Parameter.PRECISION.label(), single ? "single" : "double");
        values.put(Parameter.FAR_PRECISION.label(), singleFar ? "single" : "double");
        values.putAll(law.parameters());
        return values;
    }
}
