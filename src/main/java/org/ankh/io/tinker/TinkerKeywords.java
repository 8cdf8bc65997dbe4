package org.ankh.io.tinker;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.SpellChecker;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the parameter files and then the key, and hands each line to the class that knows its keyword. {@link
 * TinkerRecipe} uses what those classes have collected.
 */
final class TinkerKeywords {
    private static final int COLUMNS = 240;

    /**
     * The records of terms other than electrostatics. They make up most of a parameter file, and are skipped first.
     */
    private static final Set<String> OTHER_RECORDS =
            Set.of("biotype", "vdw", "bond", "angle", "anglep", "strbnd", "opbend", "torsion", "imptors", "improper");

    private static final Set<String> CUTOFFS =
            Set.of("cutoff", "charge-cutoff", "chg-cutoff", "mpole-cutoff", "ewald-cutoff", "neutral-groups");

    final Path key;
    final TinkerParameters forceField = new TinkerParameters();
    final TinkerSettings settings = new TinkerSettings(forceField.scales());
    final UnsupportedRecords unsupportedRecords = new UnsupportedRecords();
    final UnsupportedKeywords unsupported;
    final PairWeights weights;
    final TinkerRecords records;
    final TinkerBox box;
    final FreeEnergyWindow window;

    /** Null unless the user asks for the term. */
    final @Nullable TinkerVanDerWaals vanDerWaals;

    private final ReadLog log;
    private final List<Path> parameterFiles;
    private final SpellChecker spelling;
    private final List<String> cutoffs = new ArrayList<>();
    private String ewaldPlace = "";
    private String vacuumPlace = "";

    TinkerKeywords(TinkerFiles files, int atoms, boolean withVanDerWaals, ReadLog log) {
        this.log = log;
        key = files.key();
        parameterFiles = files.parameters();
        records = new TinkerRecords(forceField, atoms, log);
        unsupported = new UnsupportedKeywords(log);
        weights = new PairWeights(atoms);
        window = new FreeEnergyWindow(atoms);
        box = new TinkerBox(log);
        vanDerWaals = withVanDerWaals ? new TinkerVanDerWaals() : null;
        Set<String> keywords = new HashSet<>(settings.keywords());
        keywords.addAll(TinkerRecords.KEYWORDS);
        keywords.addAll(TinkerBox.KEYWORDS);
        keywords.addAll(UnsupportedRecords.KEYWORDS);
        keywords.addAll(PairWeights.KEYWORDS);
        keywords.addAll(FreeEnergyWindow.KEYWORDS);
        keywords.addAll(UnsupportedKeywords.KEYWORDS);
        keywords.addAll(Set.of("parameters", "parameter", "ewald", "ewald-boundary", "octahedron", "dodecahedron"));
        keywords.addAll(withVanDerWaals ? TinkerVanDerWaals.keywords() : Set.of());
        spelling = new SpellChecker(keywords);
        for (Path path : parameterFiles) {
            read(path, false);
        }
        read(key, true);
        window.apply(forceField, log);
    }

    /** The files that hold the records, for a message. */
    String searched() {
        return key + (parameterFiles.isEmpty() ? ", which names no parameter file" : " or " + parameterFiles);
    }

    boolean ewald() {
        return !ewaldPlace.isEmpty();
    }

    boolean vacuum() {
        return !vacuumPlace.isEmpty();
    }

    /** Refuses or remarks on a boundary that the key does not expect. */
    void checkBoundary(Cell cell, boolean slab) {
        box.checkShape(cell);
        if (!cell.periodic() && ewald()) {
            throw new InputException(ewaldPlace + ": ewald needs a box: give a-axis, or a box line in the coordinates");
        }
        if (vacuum() && (slab || cell.isSlab())) {
            throw new InputException(vacuumPlace + ": ewald-boundary is for three periodic directions, not for a slab");
        }
        if (ewald()) {
            return;
        }

        for (String cutoff : cutoffs) {
            log.note(cutoff
                    + " is ignored in the electrostatics: all pairs are summed, so the energy may differ from"
                    + " Tinker's");
        }
        if (cell.periodic()) {
            log.note(key
                    + ": the key has no ewald keyword, so Tinker would cut the sum off; this is the full lattice sum");
        }
    }

    private void read(Path path, boolean inKey) {
        try (TextFile file = log.open(path)) {
            Line line = file.line();
            while (file.advance()) {
                line.keepColumns(COLUMNS);
                String keyword = line.count() == 0 || line.looksNumeric(0)
                        ? ""
                        : line.lowerCase(0).replace('_', '-');
                // The keyword cutoff applies to electrostatics too.
                boolean taken =
                        vanDerWaals != null && vanDerWaals.accept(keyword, line, inKey) && !keyword.equals("cutoff");
                if (!taken && !keyword.isEmpty() && !OTHER_RECORDS.contains(keyword)) {
                    dispatch(keyword, file, inKey);
                }
            }
        }
    }

    private void dispatch(String keyword, TextFile file, boolean inKey) {
        Line line = file.line();
        if (TinkerRecords.KEYWORDS.contains(keyword)) {
            if (line.looksNumeric(1)) {
                records.read(keyword, file, inKey);
            } else if (inKey) {
                log.warn(line.place() + ": " + keyword + " is not followed by an atom type; the line is ignored");
            }
        } else if (UnsupportedRecords.KEYWORDS.contains(keyword)) {
            unsupportedRecords.read(keyword, line, inKey);
        } else {
            boolean known = unsupported.inspect(keyword, line, inKey);
            if (!settings.accept(keyword, line, inKey) && inKey && !known && !box.accept(keyword, line)) {
                keyOnly(keyword, line);
            }
        }
    }

    private void keyOnly(String keyword, Line line) {
        if (keyword.equals("ewald")) {
            ewaldPlace = line.place();
        } else if (keyword.equals("ewald-boundary")) {
            vacuumPlace = line.place();
            if (line.count() > 1 && !line.startsWith(1, "vac")) {
                log.warn(line.place() + ": as in Tinker, ewald-boundary selects vacuum whatever follows it");
            }
        } else if (CUTOFFS.contains(keyword)) {
            cutoffs.add(line.place() + ": " + keyword);
        } else if (FreeEnergyWindow.KEYWORDS.contains(keyword)) {
            window.read(keyword, line);
        } else if (PairWeights.KEYWORDS.contains(keyword)) {
            weights.read(keyword, line);
        } else {
            String meant = spelling.meant(keyword);
            if (meant != null) {
                log.warn(line.place() + ": " + line.quoted(0) + " is not a keyword and is ignored; did you mean "
                        + meant + "?");
            }
        }
    }
}
