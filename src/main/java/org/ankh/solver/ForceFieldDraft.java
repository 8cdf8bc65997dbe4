package org.ankh.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.forcefield.description.Description;
import org.ankh.forcefield.topology.FrameRules;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.ScaleFamily;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.model.InputException;
import org.ankh.parallel.Message;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What a {@link ForceField.Builder} has collected so far. Each method checks and stores the builder's arguments. */
final class ForceFieldDraft {
    private final long[] atoms;
    private final boolean whole;
    private final NamedArrays arrays;
    private final ScaleFactors factors = new ScaleFactors();
    private final List<long[]> bonds = new ArrayList<>();
    private final Message pairs = new Message();
    private @Nullable ScalePreset preset;
    private boolean scaled;

    /** For the atoms with some indices, which are either the {@code whole} system or one rank's part. */
    ForceFieldDraft(long[] atoms, boolean whole) {
        this.atoms = atoms;
        this.whole = whole;
        arrays = new NamedArrays(atoms);
    }

    NamedArrays arrays() {
        return arrays;
    }

    void frames(LocalFrame[] kinds, long[] frameAtoms) {
        Checks.length("frame kinds", kinds.length, 1, atoms.length, "atoms");
        Checks.length("frame atoms", frameAtoms.length, 3, atoms.length, "atoms");
        double[] ordinals = new double[kinds.length];
        double[] named = new double[frameAtoms.length];
        for (int row = 0; row < kinds.length; row++) {
            LocalFrame kind = kinds[row];
            long own = atoms[row];
            long[] used = Arrays.copyOfRange(
                    frameAtoms, 3 * row, 3 * row + FrameRules.atoms(kind, frameAtoms[3 * row + 2] >= 0));
            ordinals[row] = kind.ordinal();
            for (int axis = 0; axis < 3; axis++) {
                long other = axis < used.length ? used[axis] : -1;
                boolean repeated = other == own
                        || (axis > 0 && other == frameAtoms[3 * row])
                        || (axis > 1 && other == frameAtoms[3 * row + 1]);
                if (axis < used.length && (other < 0 || other >= CallerAtoms.INDEX_LIMIT || repeated)) {
                    throw new InputException("the " + kinds[row] + " frame of the atom with index " + own + " needs "
                            + used.length + " different other atoms, not " + Arrays.toString(used));
                }
                named[3 * row + axis] = (double) other;
            }
        }
        arrays.set(null, PermanentMoments.FRAME, "frame kinds", ordinals);
        arrays.set(null, PermanentMoments.FRAME_ATOMS, "frame atoms", named);
    }

    void bonds(long[] indices) {
        checkPairs("bonds", indices);
        bonds.add(indices.clone());
    }

    void scales(Scaling family, double[] values) {
        Checks.require(values.length == ScaleFamily.COUNT, "a family has four scale factors, not " + values.length);
        Checks.finite("the scale factors", values);
        scaled |= family == Scaling.PERMANENT;
        ScaleFamily scale = switch (family) {
            case PERMANENT -> ScaleFamily.MULTIPOLE;
            case POLAR -> ScaleFamily.POLAR;
            case POLAR_INTRA -> ScaleFamily.POLAR_INTRA;
            case DIRECT -> ScaleFamily.DIRECT;
            case MUTUAL -> ScaleFamily.MUTUAL;
        };
        for (int i = 0; i < values.length; i++) {
            factors.set(scale, i, values[i]);
        }
    }

    void scales(ScalePreset forceField) {
        preset = forceField;
        scales(Scaling.PERMANENT, forceField.permanent());
    }

    void scaledPairs(long[] indices, double[] permanent, double[] d, double[] p, double[] mutual) {
        checkPairs("scaled pairs", indices);
        double[][] scales = {permanent, d, p, mutual};
        for (double[] values : scales) {
            Checks.length("each scale", values.length, 1, indices.length / 2, "pairs");
            Checks.finite("the scales", values);
        }
        for (int pair = 0; pair < indices.length / 2; pair++) {
            pairs.put((double) indices[2 * pair]);
            pairs.put((double) indices[2 * pair + 1]);
            for (double[] values : scales) {
                pairs.put(values[pair]);
            }
        }
    }

    void groups(long[] labels) {
        Checks.require(
                Arrays.stream(labels).allMatch(label -> label >= 0 && label < CallerAtoms.INDEX_LIMIT),
                "a group's label must lie between 0 and 2^53");
        arrays.set(
                null,
                PolarizationModel.GROUP,
                "groups",
                Arrays.stream(labels).asDoubleStream().toArray());
    }

    private static void checkPairs(String name, long[] indices) {
        Checks.require(indices.length % 2 == 0, name + " need two indices each, and there are " + indices.length);
        Checks.indices(name, indices);
    }

    /** The finished description. It warns of multipoles that were probably meant to have AMOEBA's scales. */
    Description describe() {
        arrays.set(null, Description.SCALED_PAIRS, "scaled pairs", Arrays.copyOf(pairs.values(), pairs.size()));
        pairs.clear();
        if (preset != null) {
            arrays.suggest("van_der_waals", TermDeclaration.SCALES, preset.vanDerWaals());
        }
        Description description = arrays.describe(
                whole, bonds.stream().flatMapToLong(Arrays::stream).toArray(), factors);
        if (!scaled && description.hasBondedMultipoles()) {
            LoggerFactory.getLogger(ForceField.class)
                    .warn("multipoles with bonds were given no scales, so their 1-4 and 1-5 pairs count in full;"
                            + " for AMOEBA, set its preset");
        }
        return description;
    }
}
