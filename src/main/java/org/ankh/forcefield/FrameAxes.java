package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.forcefield.topology.FrameKind;

/**
 * One atom's local frame. With u, v, w the unit vectors to its frame atoms, z lies along A = u + av v + aw w, and x is
 * the seed B = bu u + bv v + bw w made orthogonal to z.
 */
final class FrameAxes {
    /** A frame is undefined if A, or the part of B across it, is shorter than the inverse of this. */
    private static final double MOST_INVERSE_LENGTH = 1e9;

    /** A z-only frame takes lab y as its seed once z is this close to lab x. */
    private static final double SEED_SWITCH = 0.707;

    /** The weights of u, v, w in A and in B, by kind. */
    private static final double[][] WEIGHTS = Arrays.stream(FrameKind.values())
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
    boolean orient(FrameKind kind, int count, boolean axialMoments) {
        weights = WEIGHTS[kind.ordinal()];
        axial = axialMoments;
        z.clear();
        x.clear();
        for (int i = 0; i < count; i++) {
            Vec arm = arms[i];
            inverseArms[i] = 1 / Math.sqrt(arm.dot(arm));
            z.add(weights[i] * inverseArms[i], arm);
            x.add(weights[3 + i] * inverseArms[i], arm);
        }
        inverseAxis = z.normalize();
        if (axial || count == 1) {
            boolean nearX = Math.abs(z.x) > SEED_SWITCH;
            x.set(nearX ? 0 : 1, nearX ? 1 : 0, 0);
        }
        seedAlongZ = x.dot(z);
        x.add(-seedAlongZ, z);
        inverseSeed = x.normalize();
        y.clear();
        y.addCross(z, x);
        mirrored = kind == FrameKind.Z_THEN_X && count == 3 && y.dot(arms[2]) > 0;
        return inverseAxis < MOST_INVERSE_LENGTH && inverseSeed < MOST_INVERSE_LENGTH;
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
