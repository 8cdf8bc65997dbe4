package org.ankh.interpolation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.ankh.model.Lattice;

/**
 * Follows the shape of the leaves from step to step, as under a barostat, and decides when the far field must rebuild
 * its operators. It learns the directions of strain in which the cell moves. Once the cell has changed often enough to
 * pay for them, the rebuilt operators include sample shapes along those directions, and later steps only interpolate.
 * Every rank sees the same cells, and so decides alike.
 */
public final class ShapeTracker {
    /** A cell that has moved in this many directions is taken to move in all that keep its mirror planes. */
    private static final int FLEXIBLE = 3;

    /** Enough to pay for the samples of a fully flexible cell twice. */
    private static final int MOST_CREDIT = 40;

    private final double accuracy;
    private ShapeInterpolation interpolation;
    private Lattice reference;
    private Lattice last;

    /** For each direction in which the cell has moved, a shape that lies that way from the reference. */
    private List<Lattice> landmarks = List.of();

    /** The small changes of shape so far, each worth a rebuild, less the samples that have been built. */
    private int credit;

    /** Starts from leaves with these edges. The kernel may err by the share {@code accuracy}. */
    public ShapeTracker(Lattice edges, double accuracy) {
        this.accuracy = accuracy;
        reference = edges;
        last = edges;
        interpolation = new ShapeInterpolation(edges, List.of(), accuracy);
    }

    /** Moves on to leaves with these edges. The result is empty if the operators must be rebuilt. */
    public Optional<Deformation> follow(Lattice edges) {
        double step = Strain.between(last, edges).norm();
        if (step > accuracy / 2 && step < ShapeInterpolation.radius(landmarks.size(), accuracy)) {
            credit = Math.min(MOST_CREDIT, credit + 1);
        }
        last = edges;
        return interpolation.to(edges);
    }

    /**
     * Makes the last leaves the reference for new operators.
     *
     * @param fitsInMemory whether the operators have room for a number of sample shapes
     */
    public Deformation restart(IntPredicate fitsInMemory) {
        List<Strain> directions = directions();
        reference = last;
        landmarks = directions.stream()
                .map(direction ->
                        last.combined(Strain.NONE.plus(0.01, direction).stretch(last)))
                .toList();
        int samples = ShapeInterpolation.samples(directions.size());
        boolean sampled = samples > 0 && samples <= credit && fitsInMemory.test(samples);
        credit -= sampled ? samples : 0;
        interpolation = new ShapeInterpolation(last, sampled ? directions : List.of(), accuracy);
        return interpolation.to(last).orElseThrow();
    }

    /** Orthonormal strains that lead from the last shape to all the earlier ones. */
    private List<Strain> directions() {
        List<Strain> directions = new ArrayList<>();
        for (Lattice landmark : landmarks) {
            extend(directions, Strain.keepingMirrors(last, landmark));
        }
        extend(directions, Strain.keepingMirrors(last, reference));
        for (int i = 0; i < 3 && directions.size() >= FLEXIBLE; i++) {
            for (int j = 0; j <= i; j++) {
                extend(directions, Strain.ofProduct(last, i, j));
            }
        }
        return directions;
    }

    /** One step of Gram–Schmidt. A small remainder has lost most of its digits, so it is orthogonalised twice. */
    private void extend(List<Strain> directions, Strain strain) {
        Strain rest = remainder(directions, strain);
        if (rest.norm() > accuracy / 2 && directions.size() < Strain.DIMENSIONS) {
            rest = remainder(directions, rest);
            directions.add(Strain.NONE.plus(1 / rest.norm(), rest));
        }
    }

    private static Strain remainder(List<Strain> directions, Strain strain) {
        Strain rest = strain;
        for (Strain direction : directions) {
            rest = rest.plus(-rest.dot(direction), direction);
        }
        return rest;
    }
}
