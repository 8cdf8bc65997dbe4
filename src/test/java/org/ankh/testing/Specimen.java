package org.ankh.testing;

import java.util.Random;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;

/** The kinds of generated system. All carry quadrupoles unless they say otherwise. */
public enum Specimen {
    /** In a cube, as are the other liquids. */
    WATER,
    /** Point charges. */
    CHARGE_WATER,
    METHANOL,
    BENZENE,
    /** Quadrupoles only. */
    NITROGEN,
    /** Exact copies of a monoclinic cell of four urea molecules. */
    MOLECULAR_CRYSTAL,
    /** Point charges, as are the other salts. */
    ROCK_SALT,
    /** Each ion displaced by about 0.15 Å along each axis. */
    WARM_ROCK_SALT,
    CAESIUM_CHLORIDE,
    WARM_CAESIUM_CHLORIDE,
    /** A bilayer of zwitterionic chains between layers of water. */
    MEMBRANE,
    /** An open double helix with a charge of −2 for each base pair. */
    DNA,
    /** Water in a cell that is two thirds vacuum. */
    SLAB,
    /** An open ball of water. */
    DROPLET,
    /** Four open droplets hundreds of Å apart. */
    CLUSTERS,
    /** The same droplets in a cube of 1000 Å. */
    PERIODIC_CLUSTERS,
    /** Water, as in the cells that follow. */
    TRICLINIC,
    OCTAHEDRON,
    DODECAHEDRON,
    /** 8 Å by 9 Å across. */
    LONG_CELL,
    /** An oblique lattice, given by vectors that are far from its shortest. */
    SKEWED_CELL,
    /** Two molecules in a cell about 4 Å wide, whatever the size. */
    TINY_CELL,
    /** One charged multipole in a triclinic cell about 5 Å wide, whatever the size. */
    SINGLE_ATOM;

    private static final double WARM = 0.15;
    private static final Lattice CUBE = Lattice.box(1, 1, 1);
    private static final Lattice OBLIQUE = new Lattice(1, 0, 0, 0.28, 1.15, 0, -0.35, 0.22, 0.85);

    /**
     * A system of about this many atoms; crystals, the membrane and the helix round to whole repeats. The time for a
     * liquid grows with the square of its size beyond some 10,000 atoms.
     */
    public TestSystem generate(int atoms, long seed) {
        // The first values of Random hardly differ between small seeds.
        Random random = new Random(new Random(seed).nextLong());
        Assemblies make = new Assemblies(atoms, random);
        return switch (this) {
            case WATER -> make.liquid(Liquid.WATER, CUBE, Moments.QUADRUPOLES);
            case CHARGE_WATER -> make.liquid(Liquid.CHARGE_WATER, CUBE, Moments.CHARGES);
            case METHANOL -> make.liquid(Liquid.METHANOL, CUBE, Moments.QUADRUPOLES);
            case BENZENE -> make.liquid(Liquid.BENZENE, CUBE, Moments.QUADRUPOLES);
            case NITROGEN -> make.liquid(Liquid.NITROGEN, CUBE, Moments.QUADRUPOLES);
            case MOLECULAR_CRYSTAL -> make.molecularCrystal();
            case ROCK_SALT -> make.rockSalt(0);
            case WARM_ROCK_SALT -> make.rockSalt(WARM);
            case CAESIUM_CHLORIDE -> make.caesiumChloride(0);
            case WARM_CAESIUM_CHLORIDE -> make.caesiumChloride(WARM);
            case MEMBRANE -> make.membrane();
            case DNA -> make.helix();
            case SLAB -> make.slab();
            case DROPLET -> make.droplet();
            case CLUSTERS -> make.clusters(false);
            case PERIODIC_CLUSTERS -> make.clusters(true);
            case TRICLINIC -> make.water(OBLIQUE);
            case OCTAHEDRON -> make.water(new Lattice(1, 0, 0, 0, 1, 0, 0.5, 0.5, 0.5));
            case DODECAHEDRON -> make.water(new Lattice(1, 0, 0, 0, 1, 0, 0.5, 0.5, Math.sqrt(0.5)));
            case LONG_CELL -> make.water(Lattice.box(8, 9, Liquid.WATER.count(atoms) * Liquid.WATER.volume() / 72));
            case SKEWED_CELL -> make.water(new Lattice(1, 0, 0, 3.48, 0.9, 0, -5.45, 4.05, 0.8));
            case TINY_CELL -> new Assemblies(6, random).water(Lattice.box(3.5, 4, 4.4));
            case SINGLE_ATOM -> make.singleAtom(OBLIQUE.scaled(5, 5, 5));
        };
    }
}
