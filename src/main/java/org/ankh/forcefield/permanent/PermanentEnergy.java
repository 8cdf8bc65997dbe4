package org.ankh.forcefield.permanent;

import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.term.TermStep;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/** The energy of one set of permanent moments that polarizes nothing: one pass of the engine, and bonded scaling. */
public final class PermanentEnergy implements CoulombTerm {
    /** The name of the energy in the results. */
    public static final String NAME = "permanent";

    private final CoulombSources sources;
    private final Tally bare = new Tally();

    /** Collective. */
    public PermanentEnergy(LocalAtoms atoms, PermanentMoments moments, double coulomb) {
        sources = new CoulombSources(atoms, moments, null, true, false, coulomb);
    }

    @Override
    public CoulombSources sources() {
        return sources;
    }

    @Override
    public void evaluate(TermStep step) {
        sources.begin();
        sources.shareMoments();
        Output output = step.forces() ? Output.FORCES : Output.ENERGY;
        sources.summation().sum(sources.kind(), sources.moments(), output, sources.derivatives(), bare);
        sources.permanentEnergy(step).add(bare);
        sources.finish(step);
    }

    @Override
    public boolean accept(TermStep step) {
        return sources.accept();
    }
}
