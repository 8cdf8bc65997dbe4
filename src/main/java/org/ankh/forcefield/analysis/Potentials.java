package org.ankh.forcefield.analysis;

import java.util.List;
import org.ankh.engine.ProbeSum;
import org.ankh.engine.SiteSet;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.forcefield.polarization.PolarizationEnergy;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * The potential of the permanent moments and the induced dipoles together, at probes or at the atoms, for the step's
 * analysis. All methods are collective.
 */
public final class Potentials {
    private final LocalAtoms atoms;
    private final List<CoulombSources> terms;
    private final @Nullable PolarizationEnergy polarization;
    private final ProbeSum sum;
    private final SiteSet sites;

    public Potentials(
            LocalAtoms atoms, List<CoulombSources> terms, @Nullable PolarizationEnergy polarization, ProbeSum sum) {
        this.atoms = atoms;
        this.terms = terms;
        this.polarization = polarization;
        this.sum = sum;
        Table moments = new Table(Moments.QUADRUPOLES.columns(), atoms.home());
        Moments kind = Moments.CHARGES;
        for (CoulombSources term : terms) {
            addMoments(term, moments);
            kind = term.kind().order() > kind.order() ? term.kind() : kind;
        }
        sites = new SiteSet(atoms.cell(), atoms.positions(), kind, moments);
    }

    /**
     * Adds a set's permanent moments and induced dipoles. A set that only polarizes repeats another set's permanent
     * moments, so those are left out.
     */
    @SuppressWarnings("ReferenceEquality")
    private void addMoments(CoulombSources term, Table moments) {
        if (term.counted()) {
            term.addTo(moments, atoms.home());
        }
        if (polarization != null && term == polarization.sources()) {
            atoms.loops()
                    .add(
                            moments.view(Moments.DIPOLE, 3),
                            1,
                            polarization.induction().dipoles(),
                            3);
        }
    }

    /** Overwrites the results with φ, and with {@code gradients} ∇φ too. Nothing is scaled. */
    public void at(Table probes, boolean gradients, Table results) {
        sum.sum(sites, probes, gradients, results);
        if (atoms.topology().vacuumSurface()) {
            addSurface(probes, results);
        }
    }

    /** φ and ∇φ at the home atoms, with each partner's moments and dipole scaled as their energy is. */
    public Table atAtoms() {
        Table results = new Table();
        at(atoms.positions(), true, results);
        for (CoulombSources term : terms) {
            Table moments = new Table(Moments.QUADRUPOLES.columns(), atoms.home());
            addMoments(term, moments);
            atoms.share(moments);
            atoms.loops()
                    .add(
                            results,
                            1,
                            new BondedCorrections(atoms, term.permanent(), moments, link -> 1).potentials(),
                            4);
        }
        return results;
    }

    /** In vacuum instead of tinfoil, the cell's dipole M adds 4π M·r/(3V). */
    private void addSurface(Table probes, Table results) {
        double[] slope = new double[3];
        atoms.loops().sum(slope, (from, to, part) -> {
            for (int i = 3 * from; i < 3 * to; i++) {
                part[i % 3] +=
                        sites.moments().column(0)[i / 3] * atoms.positions().column(i % 3)[i / 3]
                                + sites.moments().column(Moments.DIPOLE + i % 3)[i / 3];
            }
        });
        for (int axis = 0; axis < 3; axis++) {
            double gradient =
                    4 * Math.PI * slope[axis] / (3 * atoms.cell().lattice().volume());
            for (int row = 0; row < probes.rows(); row++) {
                results.column(0)[row] += gradient * probes.column(axis)[row];
                if (results.columns() > 1) {
                    results.column(1 + axis)[row] += gradient;
                }
            }
        }
    }
}
