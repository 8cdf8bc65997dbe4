package org.ankh.forcefield;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ankh.engine.Calculation;
import org.ankh.engine.Engine;
import org.ankh.engine.ErrorBounds;
import org.ankh.engine.PlanDemand;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.forcefield.permanent.CoulombTerm;
import org.ankh.forcefield.permanent.PermanentEnergy;
import org.ankh.forcefield.polarization.PolarizationEnergy;
import org.ankh.forcefield.term.Continuity;
import org.ankh.forcefield.term.EnergyTerm;
import org.ankh.forcefield.term.TermOptions;
import org.ankh.forcefield.term.TermStep;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.ankh.plan.Tolerances;

/**
 * Evaluates the list of a force field's terms and adds them up, on one division of the atoms among the ranks. {@link
 * ForceFieldStep} makes a new one whenever the atoms get new homes. Every method that computes is collective.
 */
final class TermSum {
    /** A term asks for another run only to change its precision or a radius, of which it has few. */
    private static final int MOST_RUNS = 12;

    private final LocalAtoms atoms;
    private final double coulomb;
    private final Tolerances tolerances;
    private final List<CoulombTerm> electrostatic;
    private final Map<String, EnergyTerm> optional;
    private final TermStep step;
    private final HomeDrift drift;
    private List<Engine> used = List.of();
    private Totals totals = Totals.NONE;

    TermSum(LocalAtoms atoms, ForceFieldModel model, TermOptions options) {
        this.atoms = atoms;
        tolerances = options.tolerances();
        coulomb = model.coulomb();
        drift = new HomeDrift(atoms);
        step = new TermStep(atoms, tolerances);
        electrostatic = Terms.electrostatic(atoms, model, tolerances);
        optional = Terms.optional(atoms, options);
        // The results always list these two, and list them first.
        step.energy(PermanentEnergy.NAME, coulomb);
        step.energy(PolarizationEnergy.NAME, coulomb);
    }

    LocalAtoms atoms() {
        return atoms;
    }

    /** The terms that have an engine each. */
    List<CoulombTerm> electrostatic() {
        return electrostatic;
    }

    /** Their moments. */
    List<CoulombSources> sources() {
        return electrostatic.stream().map(CoulombTerm::sources).toList();
    }

    /** The term with the induced dipoles, if there are any. */
    Optional<PolarizationEnergy> polarization() {
        return electrostatic.stream()
                .filter(PolarizationEnergy.class::isInstance)
                .map(PolarizationEnergy.class::cast)
                .findAny();
    }

    /** An optional term that is switched on. */
    EnergyTerm optional(String name) {
        EnergyTerm term = optional.get(name);
        if (term == null) {
            throw new InputException(
                    "the force field has no term '" + name + "'; its optional terms are " + optional.keySet());
        }
        return term;
    }

    /** The engines of the last run, or none if that run failed. */
    List<Engine> engines() {
        return used;
    }

    PlanDemand demand(boolean forces) {
        double[] squares = new double[3 * electrostatic.size()];
        for (int i = 0; i < electrostatic.size(); i++) {
            System.arraycopy(electrostatic.get(i).sources().squares(), 0, squares, 3 * i, 3);
        }
        return new PlanDemand(atoms.cell(), atoms.source().atoms(), squares, forces);
    }

    Totals totals() {
        return totals;
    }

    /** In kcal/mol/Å, after a run with forces. */
    Table gradients() {
        return step.gradients();
    }

    /** Whether so many atoms had left their places in the last run that they should get new homes. */
    boolean drifted() {
        return drift.isLarge();
    }

    /** Whether the engines of the last run can take the atoms in this cell. Not collective. */
    boolean canPlaceAhead(Cell cell) {
        return electrostatic.stream().allMatch(term -> term.sources().sites().canPlaceAhead(cell));
    }

    /** Does the next run's sorting into leaves, if that run keeps the engines. */
    void placeAhead() {
        electrostatic.forEach(term -> term.sources().sites().placeAhead(atoms.cell(), atoms.positions()));
    }

    /** Takes {@link #placeAhead} back. Not collective. */
    void unplace() {
        electrostatic.forEach(term -> term.sources().sites().unplace());
    }

    /** As {@link Calculation#place}. */
    Optional<Engine> place(List<Engine> engines) {
        used = List.of();
        for (int i = 0; i < engines.size(); i++) {
            electrostatic.get(i).sources().sites().place(engines.get(i), atoms.cell(), atoms.positions());
        }
        return engines.stream().filter(engine -> !engine.holdsSites()).findFirst();
    }

    /** Evaluates the placed atoms. */
    void run(List<Engine> engines, ErrorBounds bounds, boolean forces, boolean virial, Continuity continuity) {
        used = List.of();
        engines.forEach(engine -> engine.wantVirial(virial));
        Continuity again = continuity.repeated();
        for (int run = 0; !runOnce(engines, bounds, forces, virial, run == 0 ? continuity : again); run++) {
            if (run == MOST_RUNS) {
                throw new ComputationException("a term of the force field cannot meet the tolerance");
            }
        }
        if (!step.isFinite()) {
            throw electrostatic
                    .get(electrostatic.size() - 1)
                    .sources()
                    .closestStrangers("is %2$.2g Å from %1$s, and the results are not finite");
        }
        int iterations =
                polarization().map(term -> term.induction().iterations()).orElse(0);
        totals = new Totals(Collections.unmodifiableMap(step.totals()), step.totalVirial(), iterations);
        used = engines;
    }

    /** Returns whether every term accepts the results. */
    private boolean runOnce(
            List<Engine> engines, ErrorBounds bounds, boolean forces, boolean virial, Continuity continuity) {
        step.begin(forces, virial, continuity, bounds);
        electrostatic.forEach(term -> term.evaluate(step));
        optional.forEach((name, term) -> {
            term.evaluate(step);
            atoms.team().profile().lap(name);
        });
        drift.enter(engines.get(engines.size() - 1), step.reduction());
        step.complete();
        boolean accepted = true;
        for (EnergyTerm term : electrostatic) {
            accepted &= term.accept(step);
        }
        for (EnergyTerm term : optional.values()) {
            accepted &= term.accept(step);
        }
        return accepted;
    }

    /** The errors that each engine and the dipole solver may make, for some copies of the results of the last run. */
    ErrorBounds allowed(long copies) {
        long count = copies * atoms.source().atoms();
        ErrorBounds bounds =
                new ErrorBounds(tolerances.budget(count, copies * totals.permanent(), step.rmsForce(), coulomb));
        for (CoulombTerm term : electrostatic) {
            bounds = term.tighten(bounds, step, copies);
        }
        return bounds.withEngine(bounds.engine().times(1.0 / electrostatic.size()));
    }
}
