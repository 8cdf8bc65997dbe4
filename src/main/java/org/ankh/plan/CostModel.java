package org.ankh.plan;

import org.ankh.domain.Balancer;
import org.ankh.domain.Grid;
import org.ankh.domain.Shape;

/** Provisional. */
final class CostModel {
    private final Survey survey;
    private final Shape shape;
    private final double population;
    private final double leaves;

    CostModel(Survey survey, Shape shape, boolean perSite) {
        this.survey = survey;
        this.shape = shape;
        double volume = survey.region().edges(shape.grid()).volume();
        population = survey.population(volume);
        leaves = survey.occupied(volume, shape.grid().cells());
    }

    double nanos(Orders orders, boolean single) {
        Grid roots = shape.roots();
        double cube = Math.pow(orders.chebyshev(), 3);
        return survey.sites() * (population * Math.pow(2 * shape.reach() + 1, 3) / 2 * (single ? 2.5 : 5) + cube * 0.7)
                + roots.cells() * (roots.periodic() ? 1.0 : 8) * cube * orders.chebyshev() * 2.5
                + (shape.depth() > 0 ? leaves * cube * orders.chebyshev() * 5 : 0);
    }

    Balancer balancer(Orders orders, boolean single) {
        return new Balancer(100, 2000);
    }

    long bytes(Orders orders, int ranks) {
        return survey.sites() * 500 / ranks;
    }

    static long ewaldBytes(Survey survey) {
        return survey.sites() * 500;
    }
}
