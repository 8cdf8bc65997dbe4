package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.io.frame.VanDerWaalsDraft;
import org.ankh.io.frame.VanDerWaalsDraft.Column;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;
import org.ankh.model.Table;

/**
 * Reads Tinker's van der Waals records and keywords, and gives the atoms their parameters for {@link TinkerRecipe}. It
 * exists only if the user asks for the term, so nothing in these lines can refuse a run of electrostatics alone.
 */
final class TinkerVanDerWaals {
    /** The keywords that are followed by a word, with the words that ANKH computes. The first is Tinker's default. */
    private static final Map<String, List<String>> CHOICES = Map.of(
            "vdwtype", List.of("lennard-jones", "buffered-14-7"),
            "vdwindex", List.of("class", "type"),
            "radiustype", List.of("r-min", "sigma"),
            "radiussize", List.of("radius", "diameter"),
            "radiusrule", List.of("arithmetic", "geometric", "cubic-mean"),
            "epsilonrule", List.of("geometric", "arithmetic", "harmonic", "hhg", "w-h"));

    /** The keywords that Tinker takes only from the key. */
    private static final Set<String> KEY_ONLY =
            Set.of("cutoff", "vdw-cutoff", "taper", "vdw-taper", "truncate", "vdw-lambda", "vdw-annihilate");

    /** In Å: Tinker's cutoff in a periodic system whose key gives none. An open system has no cutoff. */
    private static final double USUAL_CUTOFF = 9;

    private final VanDerWaalsDraft draft = new VanDerWaalsDraft();

    /** The last line with each keyword of {@link #CHOICES}. */
    private final Map<String, Line> choices = new HashMap<>();

    /** By class or type: the size, the well depth and the reduction factor, as the file gives them. */
    private final Map<Integer, double[]> records = new HashMap<>();

    private final Map<Integer, double[]> records14 = new HashMap<>();
    private final List<Pair> pairs = new ArrayList<>();

    /** The classes or types that a {@code vdwpair} names. */
    private final Set<Integer> paired = new HashSet<>();

    /** NaN unless the key gives one. */
    private double cutoff = Double.NaN;

    /** A distance, or below 1 a fraction of the cutoff. */
    private double taper = 0.9;

    private double lambda = 1;
    private boolean truncated;
    private String correctionPlace = "";

    private record Pair(int first, int second, double size, double depth) {}

    /** The keywords whose misspellings are worth a warning. */
    static Set<String> keywords() {
        Set<String> all = new HashSet<>(CHOICES.keySet());
        all.addAll(List.of("vdw-cutoff", "vdw-taper", "vdw-lambda", "vdw-annihilate", "vdw-correction", "vdwpair"));
        return all;
    }

    /** Takes a line of the key or of a parameter file, and returns whether its keyword is the term's. */
    boolean accept(String keyword, Line line, boolean inKey) {
        if (CHOICES.containsKey(keyword)) {
            choices.put(keyword, line.part(line.rest(0)));
            return true;
        }
        if (KEY_ONLY.contains(keyword) && !inKey) {
            return false;
        }
        switch (keyword) {
            case "vdw", "vdw14", "vdwpair", "vdwpr" -> {
                // In a parameter file, a line of prose may start with the same word.
                if (inKey || line.looksNumeric(1)) {
                    record(keyword, line);
                }
            }
            case "vdw-12-scale", "vdw-13-scale", "vdw-14-scale", "vdw-15-scale" ->
                draft.scale(keyword.charAt("vdw-1".length()) - '1', TinkerSettings.scale(keyword, line));
            case "delta-halgren", "gamma-halgren" ->
                draft.set(keyword.substring(0, keyword.indexOf('-')), value(keyword, line));
            case "cutoff", "vdw-cutoff" ->
                cutoff = line.value(1) > Line.MAX_MAGNITUDE ? Double.POSITIVE_INFINITY : value(keyword, line);
            case "taper", "vdw-taper" -> taper = value(keyword, line);
            case "truncate" -> truncated = true;
            case "vdw-correction" -> correctionPlace = line.place();
            case "vdw-lambda" -> lambda = value(keyword, line);
            case "vdw-annihilate" -> draft.set("coupling", "annihilate");
            default -> {
                return false;
            }
        }
        return true;
    }

    private static double value(String keyword, Line line) {
        return TinkerRecords.nonNegative(line, 1, "the value of " + keyword);
    }

    private void record(String keyword, Line line) {
        line.separateNumbers(1);
        int index = line.integer(1, "the atom class");
        int size = keyword.startsWith("vdwp") ? 3 : 2;
        double[] values = {
            TinkerRecords.nonNegative(line, size, "the van der Waals size"),
            Math.abs(line.number(size + 1, "the well depth")),
            keyword.equals("vdw") && line.looksNumeric(4) ? line.number(4, "the reduction factor") : 0
        };
        if (size == 2) {
            (keyword.equals("vdw") ? records : records14).put(index, values);
        } else {
            int second = line.integer(2, "the second class");
            pairs.add(new Pair(index, second, values[0], values[1]));
            paired.addAll(List.of(index, second));
        }
    }

    /** The word that a keyword has in the end. Any that is not computed is refused. */
    private String choice(String keyword) {
        Line line = choices.get(keyword);
        List<String> known = CHOICES.getOrDefault(keyword, List.of());
        if (line != null && !known.contains(line.lowerCase(1))) {
            throw line.error(
                    keyword + " " + line.quoted(1) + " is not supported; ANKH computes " + String.join(", ", known));
        }
        return line == null ? known.get(0) : line.lowerCase(1);
    }

    /** Completes the settings, once all lines have been read and the boundary is known. */
    private void settle(boolean periodic) {
        draft.set("form", choice("vdwtype"));
        draft.set("radius_rule", choice("radiusrule"));
        draft.set("epsilon_rule", choice("epsilonrule"));
        draft.set("lambda", lambda);
        double end = !Double.isNaN(cutoff) ? cutoff : periodic ? USUAL_CUTOFF : Double.POSITIVE_INFINITY;
        double start = taper < 1 ? taper * end : taper;
        if (Double.isFinite(end)) {
            draft.set("cutoff", end);
            draft.set("taper", truncated ? end : Math.min(start, end));
        }
        // Tinker integrates its tail from the start of the taper, which truncate moves to infinity.
        if (!correctionPlace.isEmpty() && periodic && !truncated) {
            if (start > end) {
                throw new InputException(
                        correctionPlace + ": vdw-correction needs a taper that starts within the cutoff");
            }
            draft.set("tail", "tinker");
        }
        for (Pair pair : pairs) {
            draft.typePair(pair.first(), pair.second(), minimumOverSize() * pair.size(), pair.depth());
        }
        pairs.clear();
    }

    private double minimumOverSize() {
        return choice("radiustype").equals("sigma") ? VanDerWaalsDraft.MINIMUM_OVER_SIGMA : 1;
    }

    /** The term of a subsystem's atoms. If the key switches the term off, no atom takes part in it. */
    TermTopology topology(Subsystem subsystem, TinkerKeywords keywords) {
        AtomRows rows = subsystem.rows();
        Table atoms = new Table(Column.COUNT, rows.count());
        double[] inert = VanDerWaalsDraft.inertAtom();
        for (int column = 0; column < inert.length; column++) {
            Arrays.fill(atoms.column(column), inert[column]);
        }
        if (keywords.settings.enabled(TinkerSettings.VAN_DER_WAALS)) {
            settle(subsystem.cell().periodic());
            assign(atoms, subsystem, keywords);
        } else {
            draft.set("cutoff", USUAL_CUTOFF);
        }
        return draft.builder(atoms, subsystem, subsystem.bonds(), keywords.key.toString())
                .build(subsystem::owns);
    }

    private void assign(Table atoms, Subsystem subsystem, TinkerKeywords keywords) {
        AtomRows rows = subsystem.rows();
        boolean byType = choice("vdwindex").equals("type");
        double radiusOverSize = minimumOverSize() * (choice("radiussize").equals("diameter") ? 0.5 : 1);
        for (int row = 0; row < rows.count(); row++) {
            int type = (int) rows.get(row, 0);
            int index = byType ? type : keywords.records.classes().getOrDefault(type, type);
            double[] own = records.get(index);
            if (own == null) {
                throw subsystem.error(
                        row,
                        "of type " + type + " has no van der Waals parameters: no vdw record for "
                                + (byType ? "it" : "its class " + index) + " in " + keywords.searched());
            }
            double[] own14 = records14.getOrDefault(index, own);
            Column.RADIUS.of(atoms)[row] = radiusOverSize * own[0];
            Column.EPSILON.of(atoms)[row] = own[1];
            Column.RADIUS_14.of(atoms)[row] = radiusOverSize * (own14[0] == 0 ? own[0] : own14[0]);
            Column.EPSILON_14.of(atoms)[row] = own14[1] == 0 ? own[1] : own14[1];
            Column.TYPE.of(atoms)[row] = index;
            if (own[2] != 0 && rows.end(row) - rows.start(row) == 1 && subsystem.owns(row)) {
                Column.REDUCTION.of(atoms)[row] = own[2];
                Column.PARENT.of(atoms)[row] = subsystem.atom(rows.target(rows.start(row)));
            }
            Column.ALCHEMICAL.of(atoms)[row] = lambda != 1 && keywords.window.holds(subsystem.atom(row)) ? 1 : 0;
            // Tinker drops an atom of no size from the pairs, but not from the tail.
            Column.EPSILON_FACTOR.of(atoms)[row] = own[0] == 0 && !paired.contains(index) ? 0 : 1;
        }
    }
}
