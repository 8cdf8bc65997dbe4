package org.ankh.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.plan.LeafModel;

/**
 * The range of the frames on which a plan has been measured, by a few numbers of each frame's {@link Census}. A frame
 * well outside that range has changed its character, and {@link PlanCheck} measures the plan on it anew. The range only
 * grows, so the fluctuations of a small system soon stop causing measurements.
 */
final class FramesSeen {
    /** The factor by which a number may leave its range. It is less than the room that a new plan's errors leave. */
    private static final double DRIFT = 1.3;

    /** Layering up to this is the noise of a liquid. */
    private static final double LEAST_LAYERING = 3;

    /** In Å: added to each extent, so that the turning of a small molecule counts for nothing. */
    private static final double LEAST_EXTENT = 5;

    /** In a liquid the far energy has a deviation of about the leaves' strength over their size. */
    private static final double FAR_DEVIATIONS = 6;

    /** The share of the sites that may move to other layers of their leaves, where the sites are layered. */
    private static final double MOST_SHIFTED = 0.17;

    private static final int MOST_PLACES = 16;

    private final LeafModel model;
    private final double[] least;
    private final double[] greatest;
    /** How the sites lay within their leaves in the latest frames, newest first. */
    private final List<double[]> places = new ArrayList<>();

    private double lowestFarEnergy;
    private double highestFarEnergy;

    FramesSeen(LeafModel model, Census first) {
        this.model = model;
        least = numbers(first, 1);
        greatest = least.clone();
        places.add(first.places());
        lowestFarEnergy = first.farEnergy();
        highestFarEnergy = first.farEnergy();
    }

    /** The cost of a plan grows slowly as its errors shrink, so {@code looseness} counts by a root. */
    private static double[] numbers(Census census, double looseness) {
        return new double[] {
            census.strength(),
            census.pairs(),
            census.leaves(),
            Math.max(LEAST_LAYERING, census.layering()),
            census.extents()[0] + LEAST_EXTENT,
            census.extents()[1] + LEAST_EXTENT,
            census.extents()[2] + LEAST_EXTENT,
            Math.sqrt(Math.sqrt(looseness))
        };
    }

    /** Whether a frame is like those seen. Its results allow {@code looseness} times the errors planned for. */
    boolean resemble(Census census, double looseness) {
        double[] numbers = numbers(census, looseness);
        for (int i = 0; i < numbers.length; i++) {
            if (numbers[i] > DRIFT * greatest[i] || DRIFT * numbers[i] < least[i]) {
                return false;
            }
        }

        double energy = census.farEnergy();
        double room = Math.max((DRIFT - 1) * Math.abs(energy), FAR_DEVIATIONS * census.strength() / model.size());
        return !(energy < lowestFarEnergy - room || energy > highestFarEnergy + room);
    }

    /**
     * Whether a crystal or a compact body has drifted through the grid. Its errors depend on where the grid cuts it.
     */
    boolean hasDrifted(Census census) {
        return census.layering() > LEAST_LAYERING
                && places.stream().allMatch(seen -> shifted(seen, census.places()) > MOST_SHIFTED);
    }

    /** The share of the sites that lie in other layers, as a mean over the three edges. */
    private static double shifted(double[] before, double[] now) {
        double difference = 0;
        for (int i = 0; i < now.length; i++) {
            difference += Math.abs(now[i] - before[i]);
        }
        return difference / 2 / 3;
    }

    void add(Census census, double looseness) {
        places.add(0, census.places());
        places.subList(Math.min(MOST_PLACES, places.size()), places.size()).clear();
        double[] numbers = numbers(census, looseness);
        Arrays.setAll(least, i -> Math.min(least[i], numbers[i]));
        Arrays.setAll(greatest, i -> Math.max(greatest[i], numbers[i]));
        lowestFarEnergy = Math.min(lowestFarEnergy, census.farEnergy());
        highestFarEnergy = Math.max(highestFarEnergy, census.farEnergy());
    }
}
