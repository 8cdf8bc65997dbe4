package org.ankh.testing;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ankh.solver.Box;

/** Seeded trajectories of ions that change their character after the first frame, on which the plan is made. */
public enum Rearrangement {
    /** Two crystallites with opposite net charges come from far apart until they almost touch. */
    APPROACH,
    /** The same two circle each other, so that their energy hardly changes while the grid cuts them differently. */
    ORBIT,
    /** Two crystallites that have no net charge but a large dipole approach. */
    POLAR_APPROACH,
    /** A gas becomes a crystal. */
    COLLAPSE,
    /** A crystal becomes a gas. */
    EXPLODE,
    /** A periodic crystal melts. */
    MELT,
    /** A periodic melt becomes a perfect crystal, which then drifts through the grid. */
    FREEZE,
    /** Half of the charge of two crystallites turns into a net charge, at a constant sum of squares. */
    CHARGE_UP,
    /** The two kinds of ion of a periodic melt move into layers. */
    DEMIX,
    /** One pair of ions flies far off, and returns. */
    FLY_OFF,
    /** Two ions of a crystal come within a hundredth of an Å, and part again. */
    COLLIDE;

    /** The spacing of rock salt in Å. */
    private static final double SPACING = 2.82;

    /** One frame. */
    public record Frame(Box box, double[] positions, double[] charges) {}

    /** Frames of about {@code side}³ ions, with an even side. Every random choice follows from the seed. */
    public List<Frame> frames(int side, int count, long seed) {
        return IntStream.range(0, count)
                .mapToObj(frame -> at(frame / (count - 1.0), side, new Random(new Random(seed).nextLong())))
                .toList();
    }

    /** The frame at a time from 0 to 1. */
    private Frame at(double time, int side, Random random) {
        int count = side * side * side;
        double[] x = new double[3 * count];
        double[] q = new double[count];
        Point direction = Point.gaussian(random, 1).unit();
        Point across = new Point(direction.get(1), -direction.get(0), 0).unit();
        double size = SPACING * side;
        double far = size * (10 + 40 * random.nextDouble());
        double gap = far * Math.pow(1.8 * size / far, time);
        double net = 0.02 + 0.3 * random.nextDouble();
        boolean periodic = this == MELT || this == FREEZE || this == DEMIX;
        Box box = periodic
                ? Box.rectangular(size, size, size)
                : random.nextBoolean() ? Box.open() : Box.rectangular(2.6 * far, 2.6 * far, 2.6 * far);
        for (int ion = 0; ion < count; ion++) {
            Point site = new Point(ion / side / side, ion / side % side, ion % side).times(SPACING);
            double sign = 1 - 2 * ((ion / side / side + ion / side % side + ion % side) % 2);
            double half = ion < count / 2 ? 0 : 1;
            Point noise = Point.gaussian(random, 1);
            Point warm = site.plus(noise.times(0.1));
            Point place = switch (this) {
                case APPROACH, POLAR_APPROACH -> warm.plus(direction.times(half * gap));
                case ORBIT ->
                    warm.plus(direction
                            .times(Math.cos(3 * time))
                            .plus(across.times(Math.sin(3 * time)))
                            .times(half * far / 2));
                case COLLAPSE -> warm.times(Math.pow(10, 1 - time));
                case EXPLODE -> site.plus(noise.times(0.1 + 0.4 * time)).times(Math.pow(10, time));
                case MELT -> site.plus(noise.times(0.7 * time));
                case FREEZE ->
                    site.plus(noise.times(Math.max(0, 0.7 - 1.4 * time))).plus(direction.times(5 * time));
                case DEMIX ->
                    site.plus(noise.times(0.6))
                            .plus(new Point(0, 0, sign * time * 2 * Math.sin(2 * Math.PI * site.get(2) / size)));
                case CHARGE_UP -> warm.plus(direction.times(half * far / 3));
                case FLY_OFF -> warm.plus(direction.times(ion < 2 ? far * Math.sin(Math.PI * time) : 0));
                case COLLIDE -> warm;
            };
            for (int axis = 0; axis < 3; axis++) {
                x[3 * ion + axis] = place.get(axis);
            }
            q[ion] = charge(sign, 1 - 2 * half, ion % side < side / 2 ? 1 : -1, net, time);
        }
        for (int axis = 0; axis < 3 && this == COLLIDE; axis++) {
            x[axis] = x[3 + axis] + direction.get(axis) * Math.pow(0.007, Math.sin(Math.PI * time));
        }
        return new Frame(box, x, q);
    }

    /** The signs are those of the ion, of its crystallite, and of its end of the crystallite. */
    private double charge(double sign, double body, double end, double net, double time) {
        return switch (this) {
            case APPROACH, ORBIT -> sign + net * body;
            case POLAR_APPROACH -> sign + net * end;
            case CHARGE_UP -> sign * Math.cos(time * net * 2) + body * Math.sin(time * net * 2);
            default -> sign;
        };
    }
}
