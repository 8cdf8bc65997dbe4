package org.ankh.forcefield.frames;

import java.util.Arrays;
import org.ankh.model.Vec;
import org.ankh.solver.LocalFrame;

/**
 * One atom's local frame. With u, v, w the unit vectors to its frame atoms, z lies along A = u + av v + aw w, and x is
 * the seed B = bu u + bv v + bw w made orthogonal to z. Unless they are summed, u and v may have any length.
 */
final class FrameAxes {
    /** A frame is undefined if A, or the part of B across it, is shorter than the inverse of this. */
    private static final double MOST_INVERSE_LENGTH = 1e9;

    /** A z-only frame takes lab y as its seed once z is this close to lab x. */
    private static final double SEED_SWITCH = 0.707;

    /** The weights of u, v, w in A and in B, by kind. */
    private static final double[][] WEIGHTS = Arrays.stream(LocalFrame.values())
            .map(kind -> switch (kind) {
                case NONE, Z_ONLY -> new double[] {1, 0, 0, 0, 0, 0};
                case Z_THEN_X -> new double[] {1, 0, 0, 0, 1, 0};
                case BISECTOR -> new double[] {1, 1, 0, 0, 1, 0};
                case Z_BISECT -> new double[] {1, 0, 0, 0, 1, 1};
                case THREE_FOLD -> new double[] {1, 1, 1, 1, 0, 0};
            })
            .toArray(double[][]::new);

    private final Vec[] arms = {new Vec(), new Vec(), new Vec()};
    private final double[] inverseArms = new double[3];
    private final Vec x = new Vec();
    private final Vec y = new Vec();
    private final Vec z = new Vec();
    private final Vec byAxis = new Vec();
    private double[] weights = WEIGHTS[0];
    private double inverseAxis;
    private double inverseSeed;
    private double seedAlongZ;
    private double bySeed;
    private boolean axial;
    private boolean mirrored;

    /** The vector to frame atom 0, 1 or 2, for the caller to set before {@link #orient}. */
    Vec arm(int index) {
        return arms[index];
    }

    /**
     * Builds the axes from the first {@code count} arms, and tells whether they define them. Moments that are symmetric
     * about z need no seed, so linear molecules have a frame too.
     */
    boolean orient(LocalFrame kind, int count, boolean axialMoments) {
        weights = WEIGHTS[kind.ordinal()];
        axial = axialMoments;
        boolean summed = kind != LocalFrame.Z_THEN_X && kind != LocalFrame.Z_ONLY;
        for (int i = 0; i < count; i++) {
            inverseArms[i] = summed ? 1 / Math.sqrt(arms[i].dot(arms[i])) : 1;
        }
        if (summed) {
            combine(z, 0, count);
            combine(x, 3, count);
        } else {
            z.set(1, arms[0]);
            x.set(1, arms[1]);
        }
        double squaredAxis = z.dot(z);
        if (axial || count == 1) {
            boolean nearX = z.x * z.x > SEED_SWITCH * SEED_SWITCH * squaredAxis;
            x.set(nearX ? 0 : 1, nearX ? 1 : 0, 0);
        }
        y.setCross(z, x);
        inverseAxis = 1 / Math.sqrt(squaredAxis);
        double inverseNormal = 1 / Math.sqrt(y.dot(y));
        inverseSeed = inverseNormal * inverseAxis * squaredAxis;
        mirrored = kind == LocalFrame.Z_THEN_X && count == 3 && y.dot(arms[2]) > 0;
        z.scale(inverseAxis);
        y.scale(inverseNormal);
        seedAlongZ = x.dot(z);
        x.setCross(y, z);
        return inverseAxis < MOST_INVERSE_LENGTH && inverseSeed < MOST_INVERSE_LENGTH;
    }

    private void combine(Vec sum, int firstWeight, int count) {
        sum.set(weights[firstWeight] * inverseArms[0], arms[0]);
        for (int i = 1; i < count; i++) {
            sum.add(weights[firstWeight + i] * inverseArms[i], arms[i]);
        }
    }

    /** Makes local moments global. A chiral atom of the other hand gets their mirror image. */
    void rotate(Multipole moments) {
        if (mirrored) {
            moments.dipole.y = -moments.dipole.y;
            moments.xy = -moments.xy;
            moments.yz = -moments.yz;
        }
        moments.rotate(x, y, z);
    }

    /** Readies {@link #gradient} for a torque τ, from δE = −τ·δω. */
    void twist(Vec torque) {
        bySeed = axial ? 0 : -torque.dot(z) * inverseSeed;
        byAxis.set((torque.dot(x) - bySeed * seedAlongZ) * inverseAxis, y, -torque.dot(y) * inverseAxis, x);
    }

    /** Sets the gradient on one frame atom. The atom itself gets minus the sum. */
    void gradient(int index, Vec gradient) {
        Vec arm = arms[index];
        double inverse = inverseArms[index];
        gradient.set(weights[index] * inverse, byAxis, weights[3 + index] * inverse * bySeed, y);
        gradient.add(-gradient.dot(arm) * inverse * inverse, arm);
    }
}
