package org.ankh.forcefield.vanderwaals;

import java.util.List;
import java.util.Map;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.pairterm.PairTerm;
import org.ankh.forcefield.term.EnergyTerm;
import org.ankh.forcefield.term.TermKind;
import org.ankh.forcefield.term.TermOptions;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermParameter.Layout;
import org.ankh.forcefield.topology.TermTopology;

/** Declares the van der Waals term to the readers and to callers. Lengths are in Å and energies in kcal/mol. */
public final class VanDerWaals implements TermKind {
    public static final String NAME = "van_der_waals";

    /** Half the distance at which the energy of two like atoms is lowest. */
    public static final TermParameter RADIUS = optional("radius");

    /** The depth of that minimum. */
    public static final TermParameter EPSILON = optional("epsilon");

    /** For pairs that are three bonds apart, where they differ. */
    public static final TermParameter RADIUS_14 = optional("radius_14");

    public static final TermParameter EPSILON_14 = optional("epsilon_14");

    /** A whole number, by which {@link #TYPE_PAIRS} and messages know an atom's type or class. */
    public static final TermParameter TYPE = TermParameter.sizes("type");

    /** The atom's site is parent + reduction × (atom − parent). Zero leaves the site on the atom. */
    public static final TermParameter REDUCTION = TermParameter.sizes("reduction");

    public static final TermParameter PARENT = TermParameter.atoms("parent", 1);

    /** 1 for the atoms of a free-energy window. */
    public static final TermParameter ALCHEMICAL = TermParameter.sizes("alchemical");

    /** Multiplies the depth of each of the atom's pairs. */
    public static final TermParameter EPSILON_FACTOR = new TermParameter("epsilon_factor", Layout.SIZES, 1, 1);

    /** Rows of two types, and the distance and depth of their minimum, which replace the combining rules. */
    public static final TermParameter TYPE_PAIRS = TermParameter.table("type_pairs", 4);

    /** Pairs of atoms with the distance and depth of their own minimum. They have no cutoff. */
    public static final TermParameter PAIRS = TermParameter.pairs("pairs", 2);

    /** The pairs that may have parameters of their own are so many bonds apart. */
    static final int ONE_FOUR = 3;

    /** NaN stands for a value that was not given. */
    private static TermParameter optional(String name) {
        return new TermParameter(name, Layout.NUMBERS, 1, Double.NaN);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<TermParameter> parameters() {
        return List.of(
                RADIUS,
                EPSILON,
                RADIUS_14,
                EPSILON_14,
                TYPE,
                REDUCTION,
                PARENT,
                ALCHEMICAL,
                EPSILON_FACTOR,
                TYPE_PAIRS,
                PAIRS,
                SCALES);
    }

    @Override
    public Map<String, String> settings() {
        return VanDerWaalsSettings.defaults();
    }

    @Override
    public void check(TermConstants constants) {
        VanDerWaalsSettings.of(constants);
        TypePairs.of(constants);
    }

    @Override
    public boolean listsPairs(TermConstants constants, int bonds) {
        return bonds == ONE_FOUR || constants.scale(bonds) != 1;
    }

    @Override
    public EnergyTerm create(LocalAtoms atoms, TermTopology parameters, TermOptions options) {
        return new PairTerm(atoms, parameters, options, new VanDerWaalsPotential(atoms, parameters));
    }
}
