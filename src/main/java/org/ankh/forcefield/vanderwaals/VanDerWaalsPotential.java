package org.ankh.forcefield.vanderwaals;

import java.util.Optional;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.pairterm.PairPotential;
import org.ankh.forcefield.pairterm.TailCorrection;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.kernel.TermFormula;

/**
 * The van der Waals parameters of a rank's atoms, as the machinery of pair terms asks for them. Its types are kinds.
 */
final class VanDerWaalsPotential implements PairPotential {
    private final LocalAtoms atoms;
    private final TermTopology term;
    private final VanDerWaalsSettings settings;
    private final AtomKinds kinds;
    private final PairWells wells;
    private final boolean soft;
    private final TermFormula formula;

    /** Collective. */
    VanDerWaalsPotential(LocalAtoms atoms, TermTopology term) {
        this.atoms = atoms;
        this.term = term;
        settings = VanDerWaalsSettings.of(term.constants());
        TypePairs typePairs = TypePairs.of(term.constants());
        kinds = AtomKinds.of(atoms, term, typePairs);
        wells = new PairWells(settings, typePairs, kinds.all());
        soft = wells.anySoftCore();
        formula = settings.form().formula(soft);
    }

    @Override
    public TermFormula formula() {
        return formula;
    }

    @Override
    public double cutoff() {
        return settings.cutoff();
    }

    @Override
    public double taper() {
        return settings.taper();
    }

    @Override
    public int types() {
        return kinds.all().size();
    }

    @Override
    public int type(int row) {
        return kinds.ofRow()[row];
    }

    @Override
    public boolean interacts(int type) {
        return wells.interacts(type);
    }

    @Override
    public void lookUp(int first, int second, double[] values, int at) {
        settings.form().write(wells.weakened(wells.combined(first, second, false), first, second), soft, values, at);
    }

    @Override
    public boolean lookUp(int first, int second, TermPair pair, double[] values) {
        Well plain = pair.values().isEmpty()
                ? wells.combined(first, second, pair.bonds() == VanDerWaals.ONE_FOUR)
                : new Well(pair.values().get(0), pair.values().get(1), 0);
        Well well = wells.weakened(plain, first, second);
        settings.form().write(well, soft, values, 0);
        return !well.vanishes();
    }

    @Override
    public double reduction(int row) {
        double reduction = term.value(VanDerWaals.REDUCTION, atoms.atom(row), 0);
        return reduction == 0 ? 1 : reduction;
    }

    @Override
    public Optional<TailCorrection> tail() {
        return settings.tail() == TailMethod.NONE || Double.isInfinite(settings.cutoff())
                ? Optional.empty()
                : Optional.of(
                        new VanDerWaalsTail(settings, wells, atoms.source().atoms()));
    }
}
