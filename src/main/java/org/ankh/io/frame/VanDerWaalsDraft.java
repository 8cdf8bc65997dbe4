package org.ankh.io.frame;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.ankh.forcefield.Terms;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.vanderwaals.VanDerWaals;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.ankh.parallel.Message;

/**
 * Collects the settings of the van der Waals term while a Tinker or OpenMM reader goes through its file, in Å and
 * kcal/mol, and then starts the term's topology. {@link VanDerWaals} says what each setting and column means.
 */
public final class VanDerWaalsDraft {
    /** The distance of least energy of a Lennard-Jones pair, over its σ. */
    public static final double MINIMUM_OVER_SIGMA = Math.pow(2, 1.0 / 6);

    public static final String NAME = "van_der_waals";

    private static final TermDeclaration TERM = Terms.named(NAME);

    private final Map<String, String> settings = new HashMap<>();
    private final Message typePairs = new Message();
    private final double[] scales = {0, 0, 1, 1};

    /** The parameters of an atom, in the order of their columns in a reader's table. */
    public enum Column {
        RADIUS(VanDerWaals.RADIUS),
        EPSILON(VanDerWaals.EPSILON),
        RADIUS_14(VanDerWaals.RADIUS_14),
        EPSILON_14(VanDerWaals.EPSILON_14),
        TYPE(VanDerWaals.TYPE),
        REDUCTION(VanDerWaals.REDUCTION),
        PARENT(VanDerWaals.PARENT),
        ALCHEMICAL(VanDerWaals.ALCHEMICAL),
        EPSILON_FACTOR(VanDerWaals.EPSILON_FACTOR);

        public static final int COUNT = values().length;

        // A TermParameter is a record of plain values.
        @SuppressWarnings("ImmutableEnumChecker")
        private final TermParameter parameter;

        Column(TermParameter parameter) {
            this.parameter = parameter;
        }

        /** This column in a table of all. */
        public double[] of(Table atoms) {
            return atoms.column(ordinal());
        }
    }

    /** The columns of an atom that takes no part in the term. */
    public static double[] inertAtom() {
        double[] values = Arrays.stream(Column.values())
                .mapToDouble(column -> column.parameter.fallback())
                .toArray();
        values[Column.RADIUS.ordinal()] = 0;
        values[Column.EPSILON.ordinal()] = 0;
        return values;
    }

    public void set(String setting, String value) {
        settings.put(setting, value);
    }

    public void set(String setting, double value) {
        set(setting, Double.toString(value));
    }

    /** Sets the factor on pairs that are from 1 to 4 bonds apart. */
    public void scale(int bonds, double factor) {
        scales[bonds - 1] = factor;
    }

    /** Replaces the combining rules for two types. The distance is that of least energy. */
    public void typePair(int first, int second, double distance, double epsilon) {
        for (double value : new double[] {first, second, distance, epsilon}) {
            typePairs.put(value);
        }
    }

    /**
     * Starts the term for the atoms of a subsystem.
     *
     * @param atoms their {@link Column}s
     * @param place the file, or its line, that is named if the term refuses a setting
     */
    public TermTopology.Builder builder(Table atoms, Subsystem subsystem, Bonds bonds, String place) {
        Map<String, double[]> tables = Map.of(
                VanDerWaals.TYPE_PAIRS.name(),
                Arrays.copyOf(typePairs.values(), typePairs.size()),
                TermDeclaration.SCALES.name(),
                scales.clone());
        TermTopology.Builder builder;
        try {
            builder = new TermTopology.Builder(new TermConstants(TERM, tables, Map.copyOf(settings)), bonds, subsystem);
        } catch (InputException problem) {
            throw new InputException(place + ": " + problem.getMessage());
        }
        for (Column column : Column.values()) {
            builder.column(column.parameter, atoms.view(column.ordinal(), 1));
        }
        double[] parents = Column.PARENT.of(atoms);
        return builder.named(subsystem.namedAtoms(bonds, (row, others) -> {
            if (parents[row] >= 0) {
                others.accept((long) parents[row]);
            }
        }));
    }
}
