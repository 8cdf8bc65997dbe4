package org.ankh.forcefield.topology;

/** What induced dipoles need. Atoms of one species share their polarizability and damping. Immutable. */
public final class Polarization {
    /** The scale of the permanent field that induces the d dipoles. */
    public static final int D = 0;

    /** The scale of the permanent field that induces the p dipoles. */
    public static final int P = 1;

    /** The scale between induced dipoles. */
    public static final int MUTUAL = 2;

    private final PolarizationMode mode;
    private final PermanentTerm source;
    private final Species species;
    private final Partners partners;

    Polarization(PolarizationMode mode, PermanentTerm source, Species species, Partners partners) {
        this.mode = mode;
        this.source = source;
        this.species = species;
        this.partners = partners;
    }

    /** What the force field asks for. */
    public PolarizationMode mode() {
        return mode;
    }

    /** The multipoles whose field polarizes: one of the topology's terms, unless that term is switched off. */
    public PermanentTerm source() {
        return source;
    }

    public int speciesCount() {
        return species.polarizabilities().length;
    }

    public int species(int atom) {
        return species.ofAtom()[atom];
    }

    /** α of a species in Å³; zero if it is not polarizable. */
    public double polarizability(int speciesIndex) {
        return species.polarizabilities()[speciesIndex];
    }

    /** The damping between two species, with {@code polpair} records applied. */
    public Damping damping(int first, int second) {
        return species.pairs()[first][second];
    }

    /** Whether permanent fields are damped with aD instead of a. */
    public boolean directDamping() {
        return species.directDamping();
    }

    /** The pairs with a {@link #D}, {@link #P} or {@link #MUTUAL} scale other than 1. */
    public Partners partners() {
        return partners;
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Species(int[] ofAtom, double[] polarizabilities, Damping[][] pairs, boolean directDamping) {}
}
