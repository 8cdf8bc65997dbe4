package org.ankh.forcefield.description;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.forcefield.topology.TermParameter;
import org.jspecify.annotations.Nullable;

/**
 * What the caller on one rank says of a force field through plain arrays. {@link DistributedTopology} takes it from
 * there. Indices in the arrays are exact as doubles.
 *
 * @param whole whether every rank says the same, of all atoms
 * @param indices of the atoms that the per-atom arrays describe, in the order of their rows
 * @param arrays those that were given, by their {@link #key}, row after row
 * @param bonds two indices for each bond
 * @param terms the optional terms that are switched on
 */
public record Description(
        boolean whole,
        long[] indices,
        Map<String, double[]> arrays,
        long[] bonds,
        ScaleFactors factors,
        List<TermConstants> terms) {

    /** Electrostatic pairs with scales of their own: the permanent one, and then the d, p and mutual ones. */
    public static final TermParameter SCALED_PAIRS = TermParameter.pairs("scaled_pairs", 3);

    /** The name under which a caller gives an array: {@code TERM.ARRAY}, or for electrostatics the array's alone. */
    public static String key(@Nullable TermDeclaration term, TermParameter parameter) {
        return term == null ? parameter.name() : term.name() + "." + parameter.name();
    }

    /** An array of an optional term, or with null of electrostatics. It is empty if it was not given. */
    public double[] array(@Nullable TermDeclaration term, TermParameter parameter) {
        return arrays.getOrDefault(key(term, parameter), new double[0]);
    }

    /** Whether this rank describes dipoles or quadrupoles, and bonds too. */
    public boolean hasBondedMultipoles() {
        return bonds.length > 0 && (uses(PermanentMoments.DIPOLE) || uses(PermanentMoments.QUADRUPOLE));
    }

    /** Whether any of this rank's atoms has a value other than zero in an array of electrostatics. */
    public boolean uses(TermParameter parameter) {
        return Arrays.stream(array(null, parameter)).anyMatch(value -> value != 0);
    }
}
