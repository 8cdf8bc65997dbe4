package org.ankh.forcefield.term;

import java.util.LinkedHashMap;
import java.util.Map;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.kernel.Dense;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Reduction;
import org.ankh.plan.Budget;
import org.ankh.plan.Tolerances;

/**
 * One evaluation of a force field as the terms see it: what is wanted, and where each term puts its results. One object
 * serves all steps on one division of the atoms.
 */
public final class TermStep {
    /** The share of each bound that the plans of the engine leave to the optional terms. */
    private static final double OPTIONAL_SHARE = 0.1;

    private final LocalAtoms atoms;
    private final Tolerances tolerances;
    private final Map<String, NamedEnergy> energies = new LinkedHashMap<>();
    private final Table gradients = new Table();
    private final Reduction reduction = new Reduction();
    private final double[] squaredGradients = new double[1];
    private boolean forces;
    private boolean virial;
    private Continuity continuity = Continuity.INDEPENDENT;
    private ErrorBounds bounds = new ErrorBounds(Budget.UNLIMITED);

    private record NamedEnergy(Tally tally, double unit) {}

    public TermStep(LocalAtoms atoms, Tolerances tolerances) {
        this.atoms = atoms;
        this.tolerances = tolerances;
    }

    /** Starts an evaluation with no energy and no gradient. */
    public void begin(boolean withForces, boolean withVirial, Continuity following, ErrorBounds planned) {
        forces = withForces;
        virial = withVirial;
        continuity = following;
        bounds = planned;
        energies.values().forEach(energy -> energy.tally().clear());
        gradients.reset(forces ? 3 : 0, atoms.home());
        reduction.clear();
    }

    public boolean forces() {
        return forces;
    }

    /** Whether the virial is wanted. It is wanted only along with forces. */
    public boolean virial() {
        return virial;
    }

    public Continuity continuity() {
        return continuity;
    }

    /** The errors that the electrostatic plan was made for. */
    public ErrorBounds bounds() {
        return bounds;
    }

    /** The derivatives of the energy by x, y and z of each home atom, in kcal/mol/Å. Terms add to them. */
    public Table gradients() {
        return gradients;
    }

    /**
     * The tally to which this rank's share of a named energy and of its virial is added. Terms may share a name.
     *
     * @param unit the factor that turns the tally's values into kcal/mol
     */
    public Tally energy(String name, double unit) {
        return energies.computeIfAbsent(name, absent -> new NamedEnergy(new Tally(), unit))
                .tally();
    }

    /** The one collective that ends the step. */
    public Reduction reduction() {
        return reduction;
    }

    /** Combines what the terms of all ranks have added and entered. Collective. */
    public void complete() {
        energies.values().forEach(energy -> reduction.sum(energy.tally()));
        squaredGradients[0] = forces ? Dense.squaredNorm(gradients) : 0;
        reduction.sum(squaredGradients);
        atoms.team().profile().lap(Phase.CORRECTIONS);
        reduction.complete(atoms.team().ranks());
        atoms.team().profile().lap(Phase.EXCHANGE);
    }

    /** A named energy of the whole system in kcal/mol, once the step is complete. */
    public double total(String name) {
        NamedEnergy energy = energies.get(name);
        return energy == null ? 0 : energy.unit() * energy.tally().energy();
    }

    /** Likewise all the named energies. */
    public Map<String, Double> totals() {
        Map<String, Double> totals = new LinkedHashMap<>();
        energies.keySet().forEach(name -> totals.put(name, total(name)));
        return totals;
    }

    /**
     * Likewise the virial by rows. Moments without a local frame cannot pass their torque on, and leave an
     * antisymmetric part, which is no stress and is dropped.
     */
    public double[] totalVirial() {
        double[] total = new double[9];
        for (NamedEnergy energy : energies.values()) {
            for (int i = 0; i < total.length; i++) {
                total[i] += 0.5
                        * energy.unit()
                        * (energy.tally().virial(i / 3, i % 3) + energy.tally().virial(i % 3, i / 3));
            }
        }
        return total;
    }

    /** Likewise the RMS force of all terms together in kcal/mol/Å, or infinity if no forces were wanted. */
    public double rmsForce() {
        return forces
                ? Math.sqrt(squaredGradients[0] / Math.max(1, atoms.source().atoms()))
                : Double.POSITIVE_INFINITY;
    }

    /** Whether the energies and the gradients of the complete step are finite numbers. */
    public boolean isFinite() {
        return Double.isFinite(squaredGradients[0])
                && totals().values().stream().allMatch(Double::isFinite);
    }

    /** The errors that an optional term may have made in the complete step, in kcal/mol and Å. */
    public Budget allowed(String name) {
        Budget whole = tolerances.budget(atoms.source().atoms(), total(name), rmsForce(), 1);
        return new Budget(whole.energy(), OPTIONAL_SHARE * whole.force(), OPTIONAL_SHARE * whole.virial());
    }
}
