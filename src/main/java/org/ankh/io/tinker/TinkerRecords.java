package org.ankh.io.tinker;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ankh.forcefield.topology.Damping;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;

/** Parses the records that give atom types their electrostatic parameters, into a {@link TinkerParameters}. */
final class TinkerRecords {
    static final Set<String> KEYWORDS = Set.of("atom", "charge", "multipole", "polarize", "polpair");

    /** In Å. Tinker's multipole records are in atomic units. */
    private static final double BOHR = 0.529177210544;

    private final TinkerParameters forceField;
    private final int atoms;
    private final ReadLog log;
    private final Map<Integer, Integer> classes = new HashMap<>();

    TinkerRecords(TinkerParameters forceField, int atoms, ReadLog log) {
        this.forceField = forceField;
        this.atoms = atoms;
        this.log = log;
    }

    /** The class of each type that has an {@code atom} record. */
    Map<Integer, Integer> classes() {
        return classes;
    }

    /** Reads the record that starts on the file's current line. */
    void read(String keyword, TextFile file, boolean inKey) {
        Line line = file.line();
        line.separateNumbers(1);
        int type = line.integer(1, "the atom type");
        switch (keyword) {
            case "atom" -> classes.put(type, line.isInteger(2) ? line.integer(2, "the class") : type);
            case "charge" -> {
                if (applies(type, line, inKey)) {
                    forceField.charges().put(type, line.number(2, "the charge"));
                }
            }
            case "multipole" -> multipole(type, file, inKey);
            case "polarize" -> polarize(type, line);
            default -> forceField.setPair(type, line.integer(2, "the second type"), damping(line, 3, line.count()));
        }
    }

    /** Whether a record counts. A negative number in place of the type addresses one atom, but only in the key. */
    private boolean applies(int type, Line line, boolean inKey) {
        if (inKey && type < -atoms) {
            log.warn(line.place() + ": there is no atom " + -type + "; the record is ignored");
        }
        return type > 0 || (inKey && type < 0 && type >= -atoms);
    }

    private void multipole(int type, TextFile file, boolean inKey) {
        Line line = file.line();
        boolean applies = applies(type, line, inKey);
        int[] frame = new int[3];
        int field = 2;
        for (; field < 2 + frame.length && line.isInteger(field) && line.looksNumeric(field + 1); field++) {
            frame[field - 2] = line.integer(field, "a frame type");
        }
        double charge = line.number(field, "the charge");
        if (applies && type < 0) {
            checkOwnFrame(line, -type, frame);
        }
        double[] dipole = row(file, 3, "the dipole", BOHR);
        double[] x = row(file, 1, "Qxx", BOHR * BOHR / 3);
        double[] y = row(file, 2, "Qxy or Qyy", BOHR * BOHR / 3);
        double[] z = row(file, 3, "Qxz, Qyz or Qzz", BOHR * BOHR / 3);
        if (applies) {
            List<Double> moments = List.of(charge, dipole[0], dipole[1], dipole[2], x[0], y[1], z[2], y[0], z[0], z[1]);
            forceField.addMultipole(
                    type, new MultipoleRecord(frame[0], frame[1], frame[2], moments), inKey && type > 0);
        }
    }

    private void checkOwnFrame(Line line, int atom, int[] frame) {
        Set<Integer> seen = new HashSet<>(Set.of(atom));
        for (int number : frame) {
            if (number != 0 && (Math.abs(number) > atoms || !seen.add(Math.abs(number)))) {
                throw line.error("frame atom " + Math.abs(number) + " does not exist or is named twice");
            }
        }
        if (!new MultipoleRecord(frame[0], frame[1], frame[2], List.of()).complete()) {
            throw line.error("the record's signs ask for more frame atoms than it names");
        }
    }

    private static double[] row(TextFile file, int count, String what, double unit) {
        Line line = file.require("the multipole record is complete");
        line.separateNumbers(0);
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = unit * line.number(i, what + " of a multipole record");
        }
        if (line.isNumber(count)) {
            throw line.error("too many numbers for " + what + " of a multipole record; is a line missing?");
        }
        return values;
    }

    /**
     * Reads the polarizability, up to two damping factors, and the types of the same polarization group. The first
     * field that is written as a whole number, and is not zero, starts the types.
     */
    private void polarize(int type, Line line) {
        double polarizability = nonNegative(line, 2, "the polarizability");
        int field = 3;
        while (field < 5 && line.looksNumeric(field) && !(line.isInteger(field) && line.number(field, "a type") != 0)) {
            field++;
        }
        Damping damping = damping(line, 3, field);
        Set<Integer> partners = new HashSet<>();
        for (; line.looksNumeric(field); field++) {
            partners.add(line.integer(field, "the type of a group partner"));
        }
        forceField.polarize().put(type, new PolarizeRecord(polarizability, damping, partners));
    }

    private static Damping damping(Line line, int field, int end) {
        boolean thole = field < end && line.looksNumeric(field);
        boolean direct = thole && field + 1 < end && line.looksNumeric(field + 1);
        return new Damping(
                thole ? nonNegative(line, field, "the Thole factor") : 0,
                direct ? nonNegative(line, field + 1, "the direct damping factor") : 0);
    }

    static double nonNegative(Line line, int field, String what) {
        double value = line.number(field, what);
        if (value < 0) {
            throw line.error(what + " is negative");
        }
        return value;
    }
}
