package org.ankh.plan;

import org.ankh.domain.Grid;
import org.ankh.domain.Shape;
import org.ankh.model.Lattice;

/** Provisional. */
final class ErrorModel {
    private final Survey survey;
    private final Shape shape;
    private final double side;
    private final double population;
    private final double rate;
    private final boolean exact;

    ErrorModel(Survey survey, Shape shape) {
        this.survey = survey;
        this.shape = shape;
        Grid grid = shape.grid();
        Lattice edges = survey.region().edges(grid);
        side = Math.min(edges.height(0), Math.min(edges.height(1), edges.height(2)));
        population = survey.population(edges.volume());
        double y = 2 * shape.reach() * side / Math.max(edges.length(0), Math.max(edges.length(1), edges.length(2)));
        rate = y + Math.sqrt(1 + y * y);
        exact = !grid.periodic() && Grid.within(shape.reach() + 1, grid.nx(), grid.ny(), grid.nz());
    }

    Budget far(Orders orders) {
        int order = Math.min(orders.chebyshev(), orders.equispaced());
        double k = Math.pow(order / side, 2);
        double s = survey.strength(0) + survey.strength(1) * k + survey.strength(2) * k * k;
        double e = exact ? 0 : Math.pow(rate, -order) * s * Math.sqrt(population) / side;
        return new Budget(4 * e * Math.sqrt(survey.sites()), 4 * e * order / side, 0);
    }

    Budget rounding(boolean single) {
        return new Budget(single ? 1e-7 * survey.strength(0) * survey.sites() : 0, single ? 1e-6 * survey.strength(0) : 0, 0);
    }

    Orders orders(int order) {
        return new Orders(order, order, Math.max(3, order - 1), Double.parseDouble(String.format(java.util.Locale.ROOT, "%.0e", 0.1 * Math.pow(rate, -order))));
    }
}
