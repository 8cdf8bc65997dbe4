package org.ankh.forcefield.vanderwaals;

import org.ankh.forcefield.pairterm.TailCorrection;

/** The van der Waals term's tail correction, with the pairs counted as the chosen {@link TailMethod} counts them. */
final class VanDerWaalsTail implements TailCorrection {
    private final VanDerWaalsSettings settings;
    private final PairWells wells;
    private final TailIntegral integral;
    private final double share;

    /** For a system of so many atoms. */
    VanDerWaalsTail(VanDerWaalsSettings settings, PairWells wells, long atoms) {
        this.settings = settings;
        this.wells = wells;
        integral = new TailIntegral(settings);
        share = settings.tail() == TailMethod.OPENMM_NONBONDED ? atoms / (atoms + 1.0) : 1;
    }

    private Well well(int first, int second) {
        Well plain = wells.combined(first, second, false);
        return switch (settings.tail()) {
            case EXACT -> wells.weakened(plain, first, second);
            case TINKER ->
                wells.isSoft(first, second) ? new Well(plain.distance(), settings.lambda() * plain.depth(), 0) : plain;
            default -> plain;
        };
    }

    @Override
    public double energy(int first, int second) {
        return share * integral.energy(well(first, second));
    }

    /** But for Tinker's, the virial is the exact derivative of an energy that goes as 1/V. */
    @Override
    public double virial(int first, int second) {
        return settings.tail() == TailMethod.TINKER ? integral.virial(well(first, second)) : -energy(first, second);
    }

    @Override
    public int selfPairs() {
        return settings.tail() == TailMethod.OPENMM_NONBONDED ? 2 : 1;
    }
}
