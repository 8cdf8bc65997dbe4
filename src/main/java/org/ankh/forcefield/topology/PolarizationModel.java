package org.ankh.forcefield.topology;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What induced dipoles need, apart from their scaled pairs. Immutable. */
public final class PolarizationModel {
    private final PolarizationMode mode;
    private final PermanentTerm source;
    private final int[] speciesOfAtom;
    private final List<Polarizability> species;
    private final @Nullable Damping[][] special;

    /** Takes the arrays over. Every pair's damping follows from that of its atoms. */
    public PolarizationModel(
            PolarizationMode mode, PermanentTerm source, int[] speciesOfAtom, List<Polarizability> species) {
        this(mode, source, speciesOfAtom, species, new Damping[1][1]);
    }

    /** With a symmetric table, by pair class, of the damping that replaces a pair's own. Row 0 is empty. */
    public PolarizationModel(
            PolarizationMode mode,
            PermanentTerm source,
            int[] speciesOfAtom,
            List<Polarizability> species,
            @Nullable Damping[][] special) {
        this.mode = mode;
        this.source = source;
        this.speciesOfAtom = speciesOfAtom;
        this.species = List.copyOf(species);
        this.special = special;
    }

    /** What the force field asks for. */
    public PolarizationMode mode() {
        return mode;
    }

    /** The multipoles whose field polarizes: one of the topology's terms, unless that term is switched off. */
    public PermanentTerm source() {
        return source;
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

    /** The damping between two atoms. */
    public Damping damping(int first, int second) {
        Damping replaced = special(of(first).pairClass(), of(second).pairClass());
        return replaced != null ? replaced : of(first).damping().with(of(second).damping());
    }
}
