package org.ankh.plan;

import java.util.function.IntFunction;
import org.ankh.domain.Shape;
import org.ankh.fft.Expansion;

/**
 * Finds the cheapest orders on one grid, for the {@link Planner}. The errors that the model {@code errors} predicts for
 * those orders must stay within {@code allowed}.
 */
record OrderSearch(UserParameters fixed, Shape shape, ErrorModel errors, Budget allowed) {
    private static final int LOWEST_ORDER = 2;
    private static final int HIGHEST_ORDER = Orders.HIGHEST - Orders.CHECK_STEP;

    /** Compressions are 5, 3, 2 or 1 times a power of ten, from 5e-3 down to 1e-12. */
    private static final double[] COMPRESSIONS = new double[40];

    static {
        for (int i = 0; i < COMPRESSIONS.length; i++) {
            COMPRESSIONS[i] = Double.parseDouble("5321".charAt(i % 4) + "e-" + (3 + i / 4));
        }
    }

    /** The lowest order that fits with the finest compression, or else the highest that can be checked. */
    int lowestOrder() {
        if (fixed.order.isPresent() || fixed.equispaced.isPresent()) {
            return fixed.order.orElseGet(() -> Expansion.termsOn(fixed.equispaced.orElseThrow()));
        }
        return firstFit(LOWEST_ORDER, HIGHEST_ORDER, order -> orders(order, COMPRESSIONS.length - 1, order), allowed);
    }

    /**
     * Whether the next higher order may be cheaper in a tree, because it leaves more of the budget to the compression.
     */
    static boolean mayRaise(UserParameters fixed, Shape shape, int order) {
        return shape.depth() > 0 && order < HIGHEST_ORDER && fixed.order.isEmpty() && fixed.equispaced.isEmpty();
    }

    /** The coarsest compression, and then the lowest virial order, that fit with an order. */
    Orders complete(int order) {
        int finest = COMPRESSIONS.length - 1;
        Budget limit = allowed;
        if (fixed.order.isPresent() || fixed.equispaced.isPresent()) {
            // An order set by hand decides the accuracy, so the compression must hardly add to its error.
            Budget own = errors.far(orders(order, finest, order)).times(1.2);
            limit = new Budget(own.energy(), own.force(), Math.max(own.virial(), allowed.virial()));
        }
        int step = shape.depth() == 0 ? 0 : firstFit(0, finest, trial -> orders(order, trial, order), limit);
        return orders(order, step, firstFit(Math.min(order, 3), order, virial -> orders(order, step, virial), limit));
    }

    private Orders orders(int order, int compressionStep, int virialTerms) {
        return new Orders(
                order,
                fixed.equispaced.orElse(Expansion.nodesFor(order)),
                fixed.virial.orElse(Expansion.nodesFor(virialTerms)),
                fixed.compression.orElse(COMPRESSIONS[compressionStep]));
    }

    /** The first of a range of ever sharper orders that fits, or else the last. */
    private int firstFit(int first, int last, IntFunction<Orders> trial, Budget limit) {
        int low = first;
        int high = last;
        while (low < high) {
            int middle = (low + high) / 2;
            if (errors.far(trial.apply(middle)).within(limit)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
