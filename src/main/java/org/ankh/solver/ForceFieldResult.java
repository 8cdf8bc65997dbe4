package org.ankh.solver;

import java.util.Map;
import org.ankh.forcefield.ForceFieldStep;
import org.ankh.forcefield.Totals;

/**
 * What the evaluation of a force field gives. Per-atom arrays are in the order of this rank's {@link Atoms}, and totals
 * are over all ranks. An evaluation into the same object overwrites the same arrays, and empties those that it does not
 * compute.
 */
public final class ForceFieldResult {
    private static final double[] NONE = new double[0];

    private Totals totals = Totals.NONE;
    private int plans;
    private double[] forces = NONE;
    private double[] dipoles = NONE;
    private double[] virial = NONE;

    /** An empty result to evaluate into. */
    public ForceFieldResult() {
        // Every field has its initial value.
    }

    /**
     * The whole energy.
     *
     * @return the sum of the {@link #energies}, in kcal/mol
     */
    public double energy() {
        return totals.energy();
    }

    /**
     * The energy term by term.
     *
     * @return kcal/mol by name: {@code permanent}, {@code polarization}, and then each optional term of the force field
     */
    public Map<String, Double> energies() {
        return totals.energies();
    }

    /**
     * The energy of the permanent charges and multipoles, with bonded scaling.
     *
     * @return kcal/mol
     */
    public double permanent() {
        return totals.permanent();
    }

    /**
     * The energy of the induced dipoles.
     *
     * @return kcal/mol
     */
    public double polarization() {
        return totals.polarization();
    }

    /**
     * The forces, with the torques passed on to the atoms of the local frames.
     *
     * @return x, y, z for each atom, in kcal/mol/Å
     */
    public double[] forces() {
        return forces;
    }

    /**
     * The induced d dipoles. The array is empty without polarization.
     *
     * @return x, y, z for each atom, in e·Å
     */
    public double[] inducedDipoles() {
        return dipoles;
    }

    /**
     * The derivative of the energy by the strain ε in r[a] += ε[a][b] r[b]. It is symmetric, and the pressure is minus
     * it over the volume.
     *
     * @return element [a][b] at 3 a + b, in kcal/mol
     */
    public double[] virial() {
        return virial;
    }

    /**
     * What the induced dipoles cost.
     *
     * @return the passes of their solver over all pairs
     */
    public int iterations() {
        return totals.iterations();
    }

    /**
     * How often the solver has planned.
     *
     * @return the number of plans made so far, the first included
     */
    public int plans() {
        return plans;
    }

    /** Collective. */
    Totals fill(ForceFieldStep step, boolean withForces, boolean withVirial) {
        totals = step.evaluate(withForces, withVirial);
        plans = step.plans();
        forces = withForces ? step.forces(forces) : NONE;
        dipoles = step.dipoles(dipoles);
        virial = !withVirial ? NONE : virial.length > 0 ? virial : new double[9];
        System.arraycopy(totals.virial(), 0, virial, 0, virial.length);
        return totals;
    }
}
