package org.ankh.io.tinker;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.Spelling;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.InputException;

/** Reads the parameter files and then the key, and turns what they say into a topology. */
final class TinkerKeywords {
    private static final int COLUMNS = 240;

    private final ParameterSet forceField = new ParameterSet();
    private final TinkerSettings settings = new TinkerSettings(forceField);
    private final UnsupportedKeywords unsupported = new UnsupportedKeywords();
    private final ReadLog log;
    private final Path key;
    private final List<Path> parameterFiles;
    private final TinkerRecords records;
    private final TinkerBox box;
    private final Spelling spelling;
    private String ewaldPlace = "";
    private boolean vacuum;

    TinkerKeywords(TinkerFiles files, int atoms, ReadLog log) {
        this.log = log;
        key = files.key();
        parameterFiles = files.parameters();
        records = new TinkerRecords(forceField, atoms, log);
        box = new TinkerBox(log);
        Set<String> keywords = new HashSet<>(settings.keywords());
        keywords.addAll(TinkerRecords.KEYWORDS);
        keywords.addAll(TinkerBox.KEYWORDS);
        keywords.addAll(UnsupportedKeywords.keywords());
        keywords.addAll(Set.of("parameters", "parameter", "ewald", "ewald-boundary", "octahedron", "dodecahedron"));
        spelling = new Spelling(keywords);
        for (Path path : parameterFiles) {
            read(path, false);
        }
        read(key, true);
        unsupported.checkKeywords();
    }

    TinkerBox box() {
        return box;
    }

    /** Refuses or remarks on a boundary that the key does not expect. */
    void checkBoundary(Cell cell) {
        vacuum &= cell.periodic();
        if (!cell.periodic() && !ewaldPlace.isEmpty()) {
            throw new InputException(ewaldPlace + ": ewald needs a box: give a-axis, or a box line in the coordinates");
        }
        if (cell.periodic() && ewaldPlace.isEmpty()) {
            log.note(key
                    + ": the key has no ewald keyword, so Tinker would cut the sum off; this is the full lattice sum");
        }
    }

    Topology assign(int[] types, Bonds bonds, AtomLines sites) {
        checkTypes(types, sites);
        List<String> separateTerms = unsupported.checkRecords(types, records.classes(), bonds.links());
        Assignment assignment = new Assignment(forceField, types, bonds, sites);
        PermanentTerm charges = assignment.charges();
        PermanentTerm multipoles = assignment.multipoles();
        if (charges == null && multipoles == null) {
            String other = separateTerms.isEmpty() ? "" : " (" + separateTerms.get(0) + ", which is not supported)";
            throw new InputException(key + ": missing parameters: no atom has a charge or multipole record" + other);
        }
        for (String term : separateTerms) {
            log.warn(term + ", which is left out");
        }
        List<PermanentTerm> terms = new ArrayList<>();
        if (multipoles != null && settings.enabled(TinkerSettings.MULTIPOLES)) {
            terms.add(multipoles);
        }
        if (charges != null && settings.enabled(TinkerSettings.CHARGES)) {
            terms.add(0, charges);
        }
        dropOrNoteSecondTerm(terms);
        Topology topology =
                assignment.topology(terms, multipoles, settings.mode()).build(settings.coulomb(), vacuum);
        PolarizationModel polarization = topology.polarization();
        if (terms.isEmpty() && (polarization == null || polarization.mode() == PolarizationMode.NONE)) {
            log.warn(key + ": every electrostatic term is switched off");
        }
        return topology;
    }

    private void dropOrNoteSecondTerm(List<PermanentTerm> terms) {
        if (terms.size() < 2) {
            return;
        }
        if (terms.get(0).vanishes()) {
            terms.remove(0);
        } else if (terms.get(1).vanishes()) {
            terms.remove(1);
        } else {
            log.note(key + ": there are both charge and multipole records; as in Tinker, each kind is summed on its"
                    + " own and the two energies are added");
        }
    }

    private void checkTypes(int[] types, AtomLines sites) {
        for (int atom = 0; atom < types.length; atom++) {
            if (types[atom] <= 0 || !records.classes().containsKey(types[atom])) {
                String searched =
                        parameterFiles.isEmpty() ? ", which names no parameter file" : " or " + parameterFiles;
                throw sites.error(
                        atom, "has the unknown type " + types[atom] + ": no atom record in " + key + searched);
            }
        }
    }

    private void read(Path path, boolean inKey) {
        try (TextFile file = log.open(path)) {
            while (file.advance()) {
                file.line().keepColumns(COLUMNS);
                if (file.line().count() > 0) {
                    dispatch(file.line().lowerCase(0).replace('_', '-'), file, inKey);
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
            return;
        }
        unsupported.inspect(keyword, line, inKey);
        if (!settings.accept(keyword, line, inKey) && inKey && !box.accept(keyword, line)) {
            keyOnly(keyword, line);
        }
    }

    private void keyOnly(String keyword, Line line) {
        ewaldPlace = keyword.equals("ewald") ? line.place() : ewaldPlace;
        if (keyword.equals("ewald-boundary")) {
            vacuum = true;
            if (line.count() > 1 && !line.startsWith(1, "vac")) {
                log.warn(line.place() + ": as in Tinker, ewald-boundary selects vacuum whatever follows it");
            }
        }
        String meant = spelling.meant(keyword);
        if (meant != null) {
            log.warn(line.place() + ": " + line.quoted(0) + " is not a keyword and is ignored; did you mean " + meant
                    + "?");
        }
    }
}
