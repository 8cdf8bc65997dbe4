package org.ankh.forcefield.topology;

import java.util.List;
import org.ankh.solver.Polarization;
import org.jspecify.annotations.Nullable;

/**
 * The polarizabilities and the damping of the atoms of a {@link Topology}: all that induced dipoles need, apart from
 * their scaled pairs. The record takes the arrays over.
 *
 * @param mode what the force field asks for
 * @param source the multipoles whose field polarizes: one of the topology's terms, unless that term is switched off
 * @param special a symmetric table, by pair class, of the damping that replaces a pair's own; row 0 is empty
 */
public record PolarizationModel(
        Polarization mode,
        PermanentMoments source,
        int[] speciesOfAtom,
        List<Polarizability> species,
        @Nullable Damping[][] special) {
    /** In Å³. */
    public static final TermParameter POLARIZABILITY = TermParameter.sizes("polarizability");

    /** As {@link Polarizability#dampingVolume}. Unless given, it is the polarizability. */
    public static final TermParameter DAMPING_VOLUME =
            new TermParameter("damping_volume", TermParameter.Layout.SIZES, 1, Double.NaN);

    /** The two factors of {@link Damping}. */
    public static final TermParameter THOLE = TermParameter.sizes("thole");

    public static final TermParameter DIRECT_THOLE = TermParameter.sizes("direct_thole");

    /** Bonded atoms with equal labels share a polarization group. An atom without a label is a group of its own. */
    public static final TermParameter GROUP = new TermParameter("group", TermParameter.Layout.SIZES, 1, Double.NaN);

    /** Every pair's damping follows from that of its atoms. */
    public PolarizationModel(
            Polarization mode, PermanentMoments source, int[] speciesOfAtom, List<Polarizability> species) {
        this(mode, source, speciesOfAtom, species, new Damping[1][1]);
    }

    public Polarizability of(int atom) {
        return species.get(speciesOfAtom[atom]);
    }

    /** The number of pair classes, 0 included. */
    public int pairClasses() {
        return special.length;
    }

    /** The damping that two pair classes have instead of their own, if any. */
    public @Nullable Damping special(int first, int second) {
        return special[first][second];
    }
}
