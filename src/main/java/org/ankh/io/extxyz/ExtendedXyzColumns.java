package org.ankh.io.extxyz;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.SpellChecker;
import org.ankh.model.Moments;

/**
 * Says where each quantity stands on the atom lines of extended XYZ, by its first field or -1 if it is absent.
 *
 * @param named whether the frame has Properties
 * @param fields how many fields a line has, or 0 if any number of them may follow the position
 */
record ExtendedXyzColumns(boolean named, int fields, int position, int charge, int dipole, int quadrupole) {
    /** The names of each quantity, in order of precedence. */
    private static final List<String> POSITIONS = List.of("pos", "positions", "position");

    private static final List<String> CHARGES =
            List.of("charge", "charges", "initial_charges", "initial_charge", "partial_charges", "partial_charge", "q");
    private static final List<String> DIPOLES = List.of("dipole", "dipoles", "atomic_dipoles", "atomic_dipole", "mu");
    private static final List<String> QUADRUPOLES =
            List.of("quadrupole", "quadrupoles", "atomic_quadrupoles", "atomic_quadrupole");

    private static final SpellChecker SPELLING =
            new SpellChecker(List.of("pos", "charge", "initial_charges", "dipole", "quadrupole"));

    private record Column(int start, int width) {}

    /** Parses Properties, a list of name:type:count. If it is empty, a line is a symbol, x, y, z and the charge. */
    static ExtendedXyzColumns of(String properties, Line line, boolean withMoments, ReadLog log) {
        if (properties.isEmpty()) {
            if (withMoments) {
                log.warn(line.place() + ": there is no Properties; the fifth column is taken as the charge");
            }
            return new ExtendedXyzColumns(false, withMoments ? 5 : 0, 1, 4, -1, -1);
        }
        String[] parts = properties.toLowerCase(Locale.ROOT).split(":", -1);
        Map<String, Column> all = new LinkedHashMap<>();
        int fields = 0;
        for (int i = 0; i < parts.length; i += 3) {
            Column column = new Column(fields, width(parts, i, line));
            if (all.put(parts[i], column) != null && parts[i].length() > 1) {
                throw line.error("Properties names " + Line.quote(parts[i]) + " twice");
            }
            fields += column.width();
        }
        int position = take(all, POSITIONS, 3, line, log);
        if (position < 0) {
            throw line.error("Properties has no pos:R:3");
        }
        if (!withMoments) {
            return new ExtendedXyzColumns(true, fields, position, -1, -1, -1);
        }
        ExtendedXyzColumns columns = new ExtendedXyzColumns(
                true,
                fields,
                position,
                take(all, CHARGES, 1, line, log),
                take(all, DIPOLES, 3, line, log),
                take(all, QUADRUPOLES, 9, line, log));
        if (columns.charge < 0 && columns.kind() == Moments.CHARGES) {
            throw line.error("Properties has no charge, dipole or quadrupole column; rename the one that holds them");
        }
        warnOfOthers(all.keySet(), line, log);
        return columns;
    }

    Moments kind() {
        return quadrupole >= 0 ? Moments.QUADRUPOLES : dipole >= 0 ? Moments.DIPOLES : Moments.CHARGES;
    }

    /** Splits fused numbers or joins quoted words until an atom's line has these columns, or else refuses the line. */
    void check(Line line) {
        if (line.count() < Math.max(fields, 4)) {
            line.separateNumbers(0);
        } else if (line.count() > fields) {
            line.joinQuoted();
        }
        if (fields > 0 && line.count() != fields) {
            String expected = named
                    ? "Properties describes " + fields
                    : "without Properties it must have 5 (symbol, x, y, z, charge); name the columns, as in"
                            + " Properties=species:S:1:pos:R:3:charge:R:1";
            throw line.error("the line has " + line.count() + " columns, but " + expected);
        }
    }

    private static int width(String[] parts, int i, Line line) {
        boolean listed = i + 2 < parts.length
                && !parts[i].isEmpty()
                && List.of("s", "r", "i", "l").contains(parts[i + 1]);
        double width = listed ? line.part(parts[i + 2]).value(0) : 0;
        if (!(width >= 1 && width < 10_000 && width == Math.rint(width))) {
            throw line.error("Properties is not a list of name:type:count at " + Line.quote(parts[i]));
        }
        return (int) width;
    }

    /**
     * Removes one quantity's columns from the map, and returns the first field of the one with precedence. A name as
     * short as q or mu may mean something else, so it counts only if its width fits.
     */
    private static int take(Map<String, Column> all, List<String> names, int width, Line line, ReadLog log) {
        int start = -1;
        for (String name : names) {
            Column column = all.remove(name);
            if (column == null || (name.length() <= 2 && column.width() != width)) {
                continue;
            }
            if (start >= 0) {
                log.warn(line.place() + ": there are several columns of " + names.get(1) + "; " + name + " is ignored");
            } else if (column.width() != width) {
                throw line.error(name + " must have " + width + " columns, not " + column.width());
            } else {
                start = column.start();
            }
        }
        return start;
    }

    private static void warnOfOthers(Set<String> names, Line line, ReadLog log) {
        for (String name : names) {
            String meant = SPELLING.meant(name);
            for (String word : List.of("charge", "dipole", "quadrupole")) {
                meant = name.contains(word) ? word : meant;
            }
            if (meant != null) {
                log.warn(
                        line.place() + ": the column " + Line.quote(name) + " is ignored; did you mean " + meant + "?");
            }
        }
    }
}
