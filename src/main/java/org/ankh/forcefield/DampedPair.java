package org.ankh.forcefield;

import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.Polarization;

/** The kernels of one scaled or damped pair. Each correction is (scale λ − 1) times the bare kernel. */
final class DampedPair {
    final Radial bare = new Radial();

    private final Polarization polarization;
    private final Thole thole;
    private final Radial mutualLoss = new Radial();
    private final Radial permanentLoss = new Radial();
    private final Radial kernel = new Radial();
    private int species;
    private int firstEntry;
    private int partnerCount;
    private double scaleD;
    private double scaleP;
    private double scaleMutual;

    DampedPair(Polarization polarization, Thole thole) {
        this.polarization = polarization;
        this.thole = thole;
    }

    /** Starts the pairs of an atom of the unit cell. */
    void start(int atom) {
        species = polarization.species(atom);
        firstEntry = polarization.partners().links().start(atom);
        partnerCount = polarization.partners().links().end(atom) - firstEntry;
    }

    boolean inReach(int other, Vec r) {
        return r.dot(r) < thole.squaredReach(thole.pair(species, polarization.species(other)));
    }

    /** Selects a pair by its place in the atom's list, which begins with the scaled partners. */
    void select(int place, int other, Vec r) {
        double squared = r.dot(r);
        bare.coulomb(squared, 1);
        thole.losses(thole.pair(species, polarization.species(other)), squared, bare, mutualLoss, permanentLoss);
        boolean scaled = place < partnerCount;
        Partners partners = polarization.partners();
        scaleD = scaled ? partners.scale(firstEntry + place, Polarization.D) : 1;
        scaleP = scaled ? partners.scale(firstEntry + place, Polarization.P) : 1;
        scaleMutual = scaled ? partners.scale(firstEntry + place, Polarization.MUTUAL) : 1;
    }

    /** The correction between induced dipoles. Like the other kernels, it is valid until the next is asked for. */
    Radial mutual() {
        kernel.set(scaleMutual - 1, bare, -scaleMutual, mutualLoss);
        return kernel;
    }

    /** The mean of the corrections to the d and the p field. */
    Radial mean() {
        double scale = 0.5 * (scaleD + scaleP);
        kernel.set(scale - 1, bare, -scale, permanentLoss);
        return kernel;
    }

    /** Whether the d and p fields differ. */
    boolean split() {
        return scaleD != scaleP;
    }

    /** Half of the p field's kernel less the d field's. */
    Radial halfDifference() {
        double scale = 0.5 * (scaleP - scaleD);
        kernel.set(scale, bare, -scale, permanentLoss);
        return kernel;
    }
}
