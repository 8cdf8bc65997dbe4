package org.ankh.io;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ankh.io.binary.AmberNetCdfReader;
import org.ankh.io.binary.DcdReader;
import org.ankh.io.binary.XtcReader;
import org.ankh.io.coordinates.AmberRestartReader;
import org.ankh.io.coordinates.GroReader;
import org.ankh.io.extxyz.ExtendedXyzHeader;
import org.ankh.io.extxyz.ExtendedXyzReader;
import org.ankh.io.frame.FrameReader;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.openmm.StateXml;
import org.ankh.io.openmm.SystemXml;
import org.ankh.io.openmm.XmlFile;
import org.ankh.io.paper.PaperReader;
import org.ankh.io.pqr.PqrReader;
import org.ankh.io.pqr.PqrRecords;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.ByteSource;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.io.tinker.TinkerReader;
import org.ankh.io.tinker.TinkerRestartReader;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/** Recognises a file's format by its content, and opens the right reader for {@link SystemReader}. */
final class FormatDetection {
    private static final String SYSTEMS = "the formats are Tinker .xyz and .arc, extended XYZ, PQR and OpenMM's System";
    private static final String FRAMES = "the formats are DCD, XTC, Amber NetCDF and restart, .gro, PDB, PQR, XYZ,"
            + " Tinker .xyz, .arc and .dyn, and OpenMM's State";
    private static final String CONVERSION = " is not read directly; convert it to an OpenMM System, as"
            + " \"Amber, GROMACS and CHARMM\" in docs/reference/input.md shows";

    /** The first bytes of well-known formats that are not read, as Latin-1. */
    private static final Map<String, String> UNREAD = Map.of(
            "\0\0\7\311", "GROMACS's TRR",
            "OpenMM Binary", "an OpenMM checkpoint",
            "\211HDF", "HDF5, and NetCDF-4 with it,",
            "\3757zXZ", "compression by xz",
            "(\265/\375", "compression by zstd",
            "PK\3\4", "a zip archive");

    private enum Format {
        TINKER("Tinker coordinates"),
        XYZ("extended XYZ"),
        PQR("a PQR or PDB file"),
        SYSTEM("an OpenMM System"),
        STATE("an OpenMM State"),
        RESTART("a Tinker restart file"),
        DCD("a DCD trajectory"),
        XTC("an XTC trajectory"),
        NETCDF("an Amber NetCDF file"),
        AMBER_RESTART("an Amber restart file"),
        GRO("a .gro file");

        private final String title;

        Format(String title) {
            this.title = title;
        }
    }

    private FormatDetection() {}

    /** Opens the main input, which holds the charges or names the force field. */
    static FrameReader system(InputFiles files, FileDivision division, ReadLog log) {
        Path path = files.system();
        Path multipoles = files.multipoles();
        Format format = multipoles != null ? null : of(path, SYSTEMS);
        if (files.key() != null
                && (format == null || format == Format.XYZ || format == Format.PQR || format == Format.SYSTEM)) {
            throw new InputException(path + ": --key applies only to Tinker coordinates without"
                    + " --multipoles; here the moments come with the atoms");
        }
        if (files.vanDerWaals() && (format == null || format == Format.XYZ || format == Format.PQR)) {
            throw new InputException(path + ": this input has no van der Waals parameters; only Tinker's files and"
                    + " OpenMM's System have them");
        }
        if (format == null) {
            return new PaperReader(log.open(path), Objects.requireNonNull(multipoles), division, log);
        }
        return switch (format) {
            case TINKER -> new TinkerReader(log.open(path), files, division, log);
            case XYZ -> new ExtendedXyzReader(log.open(path), true, files.slab(), division, log);
            case PQR -> PqrReader.withCharges(path, division, log);
            case SYSTEM -> new SystemXml(files, division, log);
            default ->
                throw new InputException(path + ": " + format.title + " holds no charges; name the system first,"
                        + " and this file with --coordinates");
        };
    }

    /** Opens the file of {@code --coordinates}. The number of atoms and the cell are those of the main input. */
    static FrameReader coordinates(
            InputFiles files, int atoms, @Nullable Cell cell, FileDivision division, ReadLog log) {
        Path path = Objects.requireNonNull(files.coordinates());
        return switch (of(path, FRAMES)) {
            case TINKER -> new TinkerReader(log.open(path), null, division, log);
            case XYZ -> new ExtendedXyzReader(log.open(path), false, files.slab(), division, log);
            case PQR -> PqrReader.positionsOnly(path, atoms, division, log);
            case STATE -> new StateXml(path, atoms, division, log);
            case RESTART -> new TinkerRestartReader(log.open(path), division, log);
            case GRO -> new GroReader(log.open(path), division, log);
            case AMBER_RESTART -> new AmberRestartReader(log.open(path), division, log);
            case DCD -> new DcdReader(path, cell, division, log);
            case XTC -> new XtcReader(path, division, log);
            case NETCDF -> new AmberNetCdfReader(path, division, log);
            case SYSTEM -> throw new InputException(path + ": an OpenMM System holds no positions; " + FRAMES);
        };
    }

    private static Format of(Path path, String known) {
        String head = ByteSource.head(path);
        if (DcdReader.recognises(head)) {
            return Format.DCD;
        }
        if (XtcReader.recognises(head)) {
            return Format.XTC;
        }
        if (AmberNetCdfReader.recognises(head)) {
            return Format.NETCDF;
        }
        UNREAD.forEach((magic, format) -> {
            if (head.startsWith(magic)) {
                throw new InputException(path + ": " + format + " is not supported; " + known);
            }
        });
        if (head.startsWith("\0\0\0") && head.startsWith("VERSION", 8)) {
            throw new InputException(path + ": a GROMACS run input (tpr)" + CONVERSION
                    + ", starting from the .top file that grompp was given");
        }
        if (XmlFile.recognises(head)) {
            return XmlFile.isSystem(path) ? Format.SYSTEM : Format.STATE;
        }
        try (TextFile file = TextFile.open(path)) {
            Format titled = withTitle(file);
            if (titled != null) {
                return titled;
            }
        }
        try (TextFile file = TextFile.open(path)) {
            return ofText(file, known);
        }
    }

    /** Recognises the formats that start with a free title, by their second and third lines. Null for any other. */
    private static @Nullable Format withTitle(TextFile file) {
        Line line = file.line();
        file.advanceAny();
        if (!file.advanceAny()) {
            return null;
        }
        Line count = line.part(line.rest(0));
        if (!file.advanceAny()) {
            return null;
        }
        return GroReader.recognises(count, line)
                ? Format.GRO
                : AmberRestartReader.recognises(count, line) ? Format.AMBER_RESTART : null;
    }

    private static Format ofText(TextFile file, String known) {
        String name = ByteSource.plainName(file.path());
        Line line = file.line();
        if (!file.advance()) {
            throw new InputException(file.path() + ": the file is empty");
        }
        if (TinkerRestartReader.recognises(line)) {
            return Format.RESTART;
        }
        if (line.startsWith(0, "data_")) {
            throw line.error("mmCIF is not supported; " + known);
        }
        if (!line.looksNumeric(0)) {
            InputException unknown =
                    line.error("the file starts with " + line.quoted(0) + ", not an atom count; " + known);
            if (!hasPqrAtom(file) && !name.endsWith(".pqr")) {
                throw unknown;
            }
            return Format.PQR;
        }
        return name.endsWith(".extxyz") || (file.advance() && isXyz(file)) ? Format.XYZ : Format.TINKER;
    }

    /** Refuses another program's topology at the line that gives it away. */
    private static void refuseTopology(Line line) {
        String first = line.lowerCase(0);
        String topology = null;
        if (first.equals("%version") || first.equals("%flag")) {
            topology = "an Amber topology (prmtop)";
        } else if (first.equals("psf")) {
            topology = "a CHARMM topology (psf)";
        } else if (first.startsWith("[") && line.rest(0).matches("(?i)\\[\\s*(defaults|moleculetype|system)\\s*].*")) {
            topology = "a GROMACS topology (top)";
        }
        if (topology != null) {
            throw line.error(topology + CONVERSION);
        }
    }

    /** Whether the file has an ATOM record. Tinker's {@code atom} parameters differ by their description in quotes. */
    private static boolean hasPqrAtom(TextFile file) {
        do {
            refuseTopology(file.line());
            if (PqrRecords.isAtom(file.line())) {
                return file.line().rest(0).chars().filter(c -> c == '"').count() < 2;
            }
        } while (file.advance());
        return false;
    }

    /** From the second line on, which is a comment in XYZ, and a box or the first atom in Tinker's format. */
    private static boolean isXyz(TextFile file) {
        Line line = file.line();
        if (ExtendedXyzHeader.marks(line)) {
            return true;
        }
        boolean box = line.count() == 6 && IntStream.range(0, 6).allMatch(line::isNumber);
        boolean atom = isXyzAtom(line, true);
        // After a blank comment, a single atom is followed by nothing or by the next frame's count.
        return (file.advance() && line.count() > 1) ? isXyzAtom(line, box) : atom;
    }

    /**
     * An atom of XYZ starts with a name and x, and one of Tinker with a label and a name. LAMMPS writes type numbers as
     * names, and a line of numbers may also be a Tinker atom that has lost its name. After a box, it is taken for that.
     */
    private static boolean isXyzAtom(Line line, boolean afterBox) {
        if (!line.looksNumeric(0)) {
            return line.looksNumeric(1);
        }
        return line.isInteger(0)
                && IntStream.rangeClosed(1, 3).allMatch(line::isNumber)
                && (line.count() == 4 || (!afterBox && (line.count() == 5 || !line.isInteger(1))));
    }
}
