package org.ankh.forcefield.polarization;

import java.util.Arrays;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.forcefield.permanent.CoulombTerm;
import org.ankh.forcefield.term.TermStep;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.kernel.Dense;
import org.ankh.model.Tally;
import org.ankh.plan.Tolerances;

/**
 * The energy of the induced dipoles, together with the permanent energy of the moments that induce them. The two share
 * their passes of the engine: the pass that gives the permanent field also gives the permanent energy, and one pass
 * over the permanent and induced moments together gives the forces of both.
 */
public final class PolarizationEnergy implements CoulombTerm {
    /** The name of the energy in the results. */
    public static final String NAME = "polarization";

    /** In e·Å: a large induced dipole, which turns the rounding of a field into an error of the energy. */
    private static final double LARGE_DIPOLE = 0.1;

    private final LocalAtoms atoms;
    private final double coulomb;
    private final CoulombSources sources;
    private final Induction induction;
    private final PolarizationBounds bounds;
    private final Tally bare = new Tally();
    private final double[] squaredDipoles = new double[1];

    /**
     * Collective.
     *
     * @param counted whether the permanent energy of the polarizing moments is part of the result
     * @param mutual whether the induced dipoles induce each other
     */
    public PolarizationEnergy(
            LocalAtoms atoms,
            PolarizationModel model,
            boolean counted,
            boolean mutual,
            double coulomb,
            Tolerances tolerances) {
        this.atoms = atoms;
        this.coulomb = coulomb;
        sources = new CoulombSources(atoms, model.source(), model, counted, mutual, coulomb);
        induction = new Induction(atoms, sources, model, mutual, tolerances);
        double squares = 0;
        for (int row = 0; row < atoms.home(); row++) {
            squares += Math.pow(model.of(atoms.atom(row)).alpha(), 2);
        }
        double count = Math.max(1, atoms.source().atoms());
        double polarizability = Math.sqrt(atoms.team().ranks().sum(squares) / count);
        double strength = Math.sqrt(Arrays.stream(sources.squares()).sum() / count);
        bounds = new PolarizationBounds(tolerances, coulomb, polarizability, strength);
    }

    @Override
    public CoulombSources sources() {
        return sources;
    }

    public Induction induction() {
        return induction;
    }

    @Override
    public int dipolePasses(boolean predicted) {
        return induction.expectedPasses(predicted);
    }

    @Override
    public void evaluate(TermStep step) {
        sources.begin();
        induction.findPairs();
        sources.shareMoments();
        Tally permanent = sources.permanentEnergy(step);
        double energy = induction.solve(sources.kind(), sources.moments(), step.bounds(), step.continuity(), bare);
        step.energy(NAME, coulomb).addEnergy(energy);
        if (sources.counted()) {
            permanent.addEnergy(bare.values()[0]);
            permanent.addEnergy(bare.values()[1]);
        }
        if (step.forces()) {
            induction.writeDerivatives(
                    sources.kind(), sources.moments(), sources.counted(), sources.derivatives(), permanent);
        }
        sources.finish(step);
        squaredDipoles[0] = Dense.squaredNorm(induction.dipoles());
        step.reduction().sum(squaredDipoles);
    }

    /** The damped field of two atoms that are no partners is their bare field less almost all of it. */
    @Override
    public boolean accept(TermStep step) {
        if (!sources.accept()) {
            return false;
        }
        // The rough pass that sizes the results has no bound on the energy.
        double allowed = Math.max(
                step.bounds().solverEnergy(), bounds.energy(atoms.source().atoms(), step.total(NAME)));
        if (sources.sites().engine().isInDouble()
                && LARGE_DIPOLE * sources.sites().engine().fieldRounding() > allowed) {
            throw sources.closestStrangers(
                    "almost coincides with %s: at %.2g Å their damped field is lost in rounding");
        }
        return true;
    }

    @Override
    public ErrorBounds tighten(ErrorBounds permanent, TermStep step, long copies) {
        long count = atoms.source().atoms();
        double dipole = Math.sqrt(squaredDipoles[0] / Math.max(1, count));
        return bounds.of(permanent.engine(), copies * count, copies * step.total(NAME), dipole);
    }

    /** Each home atom's −μd·Ep/2. They add up to the energy only as far as the dipoles have converged. */
    @Override
    public double[] atomEnergies() {
        return Arrays.stream(induction.atomEnergies())
                .map(energy -> coulomb * energy)
                .toArray();
    }
}
