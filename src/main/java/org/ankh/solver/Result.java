package org.ankh.solver;

import java.util.Arrays;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * What an evaluation gives. Per-site arrays are in the order of this rank's sites, and totals are over all ranks. An
 * evaluation into the same object overwrites the same arrays; an array is empty until one has computed it.
 */
public final class Result {
    private double energy;
    private int plans;
    private double[] forces = new double[0];
    private double[] torques = new double[0];
    private double[] virial = new double[0];
    private double[] potential = new double[0];
    private double[] field = new double[0];
    private double[] fieldGradient = new double[0];

    /** An empty result to evaluate into. */
    public Result() {
        energy = Double.NaN;
    }

    /**
     * The energy of all pairs of sites and images.
     *
     * @return kcal/mol
     */
    public double energy() {
        return energy;
    }

    /**
     * The forces, with the moments held fixed in the global frame.
     *
     * @return x, y, z for each site, in kcal/mol/Å
     */
    public double[] forces() {
        return forces;
    }

    /**
     * The torques on the dipoles and quadrupoles, for the caller to pass on to the atoms that orient them.
     *
     * @return x, y, z for each site, in kcal/mol
     */
    public double[] torques() {
        return torques;
    }

    /**
     * The derivative of the energy by the strain ε in r[a] += ε[a][b] r[b], with the moments held fixed. The forces
     * that come from the torques add their own share, which makes it symmetric.
     *
     * @return element [a][b] at 3 a + b, in kcal/mol
     */
    public double[] virial() {
        return virial;
    }

    /**
     * The potential of all other sites and all images.
     *
     * @return one for each site, in kcal/mol/e
     */
    public double[] potential() {
        return potential;
    }

    /**
     * The field, which is minus the gradient of the potential.
     *
     * @return x, y, z for each site, in kcal/mol/(e·Å)
     */
    public double[] field() {
        return field;
    }

    /**
     * The gradient of the field.
     *
     * @return xx, yy, zz, xy, xz, yz for each site, in kcal/mol/(e·Å²)
     */
    public double[] fieldGradient() {
        return fieldGradient;
    }

    /**
     * How often the solver has planned.
     *
     * @return the number of plans made so far, the first included
     */
    public int plans() {
        return plans;
    }

    void fill(Output output, Table columns, Tally totals, double coulomb, int plansMade) {
        plans = plansMade;
        energy = coulomb * totals.energy();
        if (output == Output.FORCES) {
            forces = columns.interleave(0, 3, -coulomb, forces);
            torques = columns.interleave(3, 3, coulomb, torques);
            virial = virial.length == 0 ? new double[9] : virial;
            Arrays.setAll(virial, i -> coulomb * totals.virial(i / 3, i % 3));
        } else {
            potential = columns.interleave(0, 1, coulomb, potential);
            field = columns.interleave(1, 3, -coulomb, field);
            fieldGradient = columns.interleave(4, 6, -coulomb, fieldGradient);
        }
    }
}
