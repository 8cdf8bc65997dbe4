package org.ankh.io.extxyz;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.Spelling;
import org.ankh.model.Moments;

/** Where the values are on the atom lines of extended XYZ: the first field of each, or -1 if it is absent. */
record ExtendedXyzColumns(boolean named, int fields, int position, int charge, int dipole, int quadrupole) {
    /** For a file without Properties: a symbol, x, y, z and the charge. */
    private static final ExtendedXyzColumns PLAIN = new ExtendedXyzColumns(false, 5, 1, 4, -1, -1);

    /** In order of precedence. */
    private static final List<String> CHARGES = List.of("charge", "charges", "initial_charges");

    private static final Map<String, Integer> WIDTHS =
            Map.of("pos", 3, "charge", 1, "charges", 1, "initial_charges", 1, "dipole", 3, "quadrupole", 9);

    /** From the value of Properties, a list of name:type:count. */
    static ExtendedXyzColumns of(String properties, Line line, ReadLog log) {
        if (properties.isEmpty()) {
            return PLAIN;
        }
        String[] parts = properties.toLowerCase(Locale.ROOT).split(":", -1);
        Map<String, Integer> starts = new HashMap<>();
        Spelling spelling = new Spelling(WIDTHS.keySet());
        int fields = 0;
        for (int i = 0; i < parts.length; i += 3) {
            int width = width(parts, i, line);
            if (starts.put(parts[i], fields) != null) {
                throw line.error("Properties names " + Line.quote(parts[i]) + " twice");
            }
            String meant = spelling.meant(parts[i]);
            if (meant != null) {
                log.warn(line.place() + ": the column " + Line.quote(parts[i]) + " is ignored; did you mean " + meant
                        + "?");
            }
            fields += width;
        }
        ExtendedXyzColumns columns = new ExtendedXyzColumns(
                true,
                fields,
                starts.getOrDefault("pos", -1),
                charge(starts, line, log),
                starts.getOrDefault("dipole", -1),
                starts.getOrDefault("quadrupole", -1));
        if (columns.position < 0) {
            throw line.error("Properties has no pos:R:3");
        }
        if (columns.charge < 0 && columns.kind() == Moments.CHARGES) {
            throw line.error("Properties has no charge, charges, initial_charges, dipole or quadrupole column");
        }
        return columns;
    }

    Moments kind() {
        return quadrupole >= 0 ? Moments.QUADRUPOLES : dipole >= 0 ? Moments.DIPOLES : Moments.CHARGES;
    }

    private static int width(String[] parts, int i, Line line) {
        if (i + 2 >= parts.length
                || parts[i].isEmpty()
                || !parts[i + 1].matches("[sril]")
                || !parts[i + 2].matches("[1-9]\\d{0,3}")) {
            throw line.error("Properties is not a list of name:type:count at " + Line.quote(parts[i]));
        }
        int width = Integer.parseInt(parts[i + 2]);
        if (width != WIDTHS.getOrDefault(parts[i], width)) {
            throw line.error(parts[i] + " must have " + WIDTHS.get(parts[i]) + " columns, not " + width);
        }
        return width;
    }

    private static int charge(Map<String, Integer> starts, Line line, ReadLog log) {
        int start = -1;
        for (String name : CHARGES) {
            if (start < 0) {
                start = starts.getOrDefault(name, -1);
            } else if (starts.containsKey(name)) {
                log.warn(line.place() + ": there are several columns of charges; " + name + " is ignored");
            }
        }
        return start;
    }
}
