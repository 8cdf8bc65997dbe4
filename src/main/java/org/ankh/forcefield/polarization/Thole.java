package org.ankh.forcefield.polarization;

import static org.ankh.kernel.DampedFieldKernel.FADE;
import static org.ankh.kernel.DampedFieldKernel.FIELD3;
import static org.ankh.kernel.DampedFieldKernel.FIELD5;
import static org.ankh.kernel.DampedFieldKernel.FIELD7;
import static org.ankh.kernel.DampedFieldKernel.FIELD9;
import static org.ankh.kernel.DampedFieldKernel.MUTUAL3;
import static org.ankh.kernel.DampedFieldKernel.MUTUAL5;
import static org.ankh.kernel.DampedFieldKernel.MUTUAL7;
import static org.ankh.kernel.DampedFieldKernel.R_X;
import static org.ankh.kernel.DampedFieldKernel.R_Y;
import static org.ankh.kernel.DampedFieldKernel.R_Z;

import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.pairs.PairList;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.Table;

/**
 * Thole damping, which takes a polynomial times exp(−s) away from the bare interaction. Here s = a ρ³, or aD ρ^1.5 for
 * permanent fields if any atom has an aD, and ρ = r / (αi αk)^(1/6). A pair with a factor of zero is undamped.
 */
final class Thole implements DipoleDamping {
    /** The share of the range of exponents over which the preconditioner's tensor fades out. */
    private static final double FADING = 0.7;

    private static final double MUTUAL_POWER = 3;
    private static final double DIRECT_POWER = 1.5;

    /** The columns of each row: 1/√α, a, aD and the pair class. */
    private static final int INVERSE_ROOT = 0;

    private static final int MUTUAL = 1;
    private static final int DIRECT = 2;
    private static final int CLASS = 3;

    private static final int PARAMETERS = 4;

    private final PolarizationModel polarization;
    private final Table parameters = new Table();
    private final boolean direct;
    private final double lastMutual;
    private final double lastDirect;
    private final double[] reaches;
    private final double longestReach;

    /** The largest ρ⁶ at which any pair is damped. */
    private final double squaredRange;

    /** Damping is dropped where it changes a pair's field by a share below {@code negligible}. Collective. */
    Thole(LocalAtoms atoms, PolarizationModel polarization, double negligible) {
        this.polarization = polarization;
        parameters.resize(PARAMETERS, atoms.home());
        boolean anyDirect = false;
        for (int row = 0; row < atoms.home(); row++) {
            Polarizability own = polarization.of(atoms.atom(row));
            parameters.column(INVERSE_ROOT)[row] = own.dampingVolume() > 0 ? 1 / Math.sqrt(own.dampingVolume()) : 0;
            parameters.column(MUTUAL)[row] = own.damping().thole();
            parameters.column(DIRECT)[row] = own.damping().direct();
            parameters.column(CLASS)[row] = own.pairClass();
            anyDirect |= own.damping().direct() != 0;
        }
        direct = atoms.team().ranks().any(anyDirect);
        lastMutual = TholeFactors.exponentAt(MUTUAL_POWER, negligible);
        lastDirect = direct ? TholeFactors.exponentAt(DIRECT_POWER, negligible) : 0;
        reaches = new double[atoms.home()];
        double[] largest = findReaches(atoms);
        longestReach = Math.cbrt(largest[0] * largest[1]);
        squaredRange = largest[2] * largest[2];
        atoms.shareWithPartners(parameters);
    }

    /**
     * A pair is damped while ρ³ is below the range of one of its atoms, so r³ < √αi √αk max(range). Returns the largest
     * √α, √α times the range, and range of all atoms.
     */
    private double[] findReaches(LocalAtoms atoms) {
        double[] largest = new double[3];
        for (int row = 0; row < reaches.length; row++) {
            Polarizability own = polarization.of(atoms.atom(row));
            reaches[row] = range(own.damping());
            for (int other = 1; other < polarization.pairClasses(); other++) {
                Damping special = polarization.special(own.pairClass(), other);
                reaches[row] = special == null ? reaches[row] : Math.max(reaches[row], range(special));
            }
            largest[0] = Math.max(largest[0], Math.sqrt(own.dampingVolume()));
            largest[1] = Math.max(largest[1], Math.sqrt(own.dampingVolume()) * reaches[row]);
            largest[2] = Math.max(largest[2], reaches[row]);
        }
        atoms.team().ranks().max(largest);
        for (int row = 0; row < reaches.length; row++) {
            double root = Math.sqrt(polarization.of(atoms.atom(row)).dampingVolume());
            reaches[row] = Math.cbrt(root * Math.max(largest[0] * reaches[row], largest[1]));
        }
        return largest;
    }

    private double range(Damping damping) {
        double root = damping.direct() > 0 ? lastDirect / damping.direct() : 0;
        return Math.max(damping.thole() > 0 ? lastMutual / damping.thole() : 0, root * root);
    }

    @Override
    public Table parameters() {
        return parameters;
    }

    @Override
    public boolean dampsFieldsApart() {
        return direct;
    }

    @Override
    public double reach(int row) {
        return reaches[row];
    }

    @Override
    public double longestReach() {
        return longestReach;
    }

    @Override
    public int mayInteract(int first, int second, double squaredDistance) {
        double[] inverseRoots = parameters.column(INVERSE_ROOT);
        double scaled = squaredDistance * inverseRoots[first] * inverseRoots[second];
        return (int) (Double.doubleToRawLongBits(scaled * scaled * squaredDistance - squaredRange) >>> 63);
    }

    /** The exponents go into the columns of λ3, and are then turned into the factors. */
    @Override
    public void writeFactors(PairList pairs) {
        int[] rows = pairs.rows();
        int[] partners = pairs.partners();
        double[] xs = pairs.column(R_X);
        double[] ys = pairs.column(R_Y);
        double[] zs = pairs.column(R_Z);
        double[] mutual = pairs.column(MUTUAL3);
        double[] field = pairs.column(FIELD3);
        double[] fades = pairs.column(FADE);
        double rate = 1 / (FADING * lastMutual);
        for (int pair = 0; pair < pairs.size(); pair++) {
            double squared = xs[pair] * xs[pair] + ys[pair] * ys[pair] + zs[pair] * zs[pair];
            writeExponents(rows[pair], partners[pair], squared, mutual, field, pair);
            double left = mutual[pair] > 0 ? Math.max(0, Math.min(1, (lastMutual - mutual[pair]) * rate)) : 0;
            fades[pair] = left * left * (3 - 2 * left);
        }
        double[] ninth = pairs.column(FIELD9);
        TholeFactors.write(
                MUTUAL_POWER, mutual, pairs.size(), mutual, pairs.column(MUTUAL5), pairs.column(MUTUAL7), ninth);
        if (direct) {
            TholeFactors.write(
                    DIRECT_POWER, field, pairs.size(), field, pairs.column(FIELD5), pairs.column(FIELD7), ninth);
        }
    }

    /**
     * Sets a pair's s between induced dipoles and for permanent fields, or zero if its damping does not matter.
     *
     * @param field the same array as {@code mutual} unless permanent fields have their own damping
     */
    private void writeExponents(
            int first, int second, double squaredDistance, double[] mutual, double[] field, int pair) {
        double[] inverseRoots = parameters.column(INVERSE_ROOT);
        double cube = squaredDistance * Math.sqrt(squaredDistance) * inverseRoots[first] * inverseRoots[second];
        Damping special = polarization.pairClasses() == 1
                ? null
                : polarization.special(
                        (int) parameters.column(CLASS)[first], (int) parameters.column(CLASS)[second]);
        double among = cube * (special != null ? special.thole() : combined(MUTUAL, first, second));
        double permanent = direct
                ? Math.sqrt(cube) * (special != null ? special.direct() : combined(DIRECT, first, second))
                : among;
        boolean matters = (among > 0 && among < lastMutual) || (permanent > 0 && permanent < lastDirect);
        mutual[pair] = matters ? among : 0;
        field[pair] = matters ? permanent : 0;
    }

    private double combined(int column, int first, int second) {
        double own = parameters.column(column)[first];
        double other = parameters.column(column)[second];
        return own == other ? own : Damping.combine(own, other);
    }
}
