package org.ankh.io;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.ankh.io.binary.BinaryFile;
import org.ankh.io.binary.DcdReader;
import org.ankh.io.binary.XtcReader;
import org.ankh.io.extxyz.ExtendedXyzHeader;
import org.ankh.io.extxyz.ExtendedXyzReader;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.openmm.StateXml;
import org.ankh.io.openmm.SystemXml;
import org.ankh.io.openmm.XmlFile;
import org.ankh.io.paper.PaperReader;
import org.ankh.io.pqr.PqrReader;
import org.ankh.io.pqr.PqrRecords;
import org.ankh.io.share.Division;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.io.tinker.RestartReader;
import org.ankh.io.tinker.TinkerReader;
import org.ankh.model.InputException;

/** Chooses the reader for a file by its content. */
final class Formats {
    private static final String SYSTEMS = "the formats are Tinker .xyz and .arc, extended XYZ, PQR and OpenMM's System";
    private static final String FRAMES =
            "the formats are DCD, XTC, PDB, PQR, XYZ, Tinker .xyz, .arc and .dyn, and" + " OpenMM's State";

    private enum Format {
        TINKER("Tinker coordinates"),
        XYZ("extended XYZ"),
        PQR("a PQR or PDB file"),
        SYSTEM("an OpenMM System"),
        STATE("an OpenMM State"),
        RESTART("a Tinker restart file"),
        DCD("a DCD trajectory"),
        XTC("an XTC trajectory");

        private final String title;

        Format(String title) {
            this.title = title;
        }
    }

    private Formats() {}

    /** The reader of the main input. */
    static FrameSource system(InputFiles files, Division division, ReadLog log) {
        Path path = files.system();
        Path multipoles = files.multipoles();
        Format format = multipoles != null ? null : of(path, SYSTEMS);
        if (files.key() != null
                && (format == null || format == Format.XYZ || format == Format.PQR || format == Format.SYSTEM)) {
            throw new InputException(path + ": --key applies only to Tinker coordinates without"
                    + " --multipoles; here the moments come with the atoms");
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

    /** The reader of the file that replaces the coordinates of some atoms. */
    static FrameSource coordinates(InputFiles files, int atoms, Division division, ReadLog log) {
        Path path = Objects.requireNonNull(files.coordinates());
        return switch (of(path, FRAMES)) {
            case TINKER -> new TinkerReader(log.open(path), null, division, log);
            case XYZ -> new ExtendedXyzReader(log.open(path), false, files.slab(), division, log);
            case PQR -> PqrReader.positionsOnly(path, atoms, division, log);
            case STATE -> new StateXml(path, atoms, division, log);
            case RESTART -> new RestartReader(log.open(path), division, log);
            case DCD -> new DcdReader(log.register(path), division, log);
            case XTC -> new XtcReader(log.register(path), division, log);
            case SYSTEM -> throw new InputException(path + ": an OpenMM System holds no positions; " + FRAMES);
        };
    }

    private static Format of(Path path, String known) {
        byte[] head = BinaryFile.head(path);
        if (DcdReader.recognises(head)) {
            return Format.DCD;
        }
        if (XtcReader.recognises(head)) {
            return Format.XTC;
        }
        String other = BinaryFile.otherFormat(head);
        if (other != null) {
            throw new InputException(path + ": " + other + " is not supported; " + known);
        }
        if (XmlFile.recognises(head)) {
            return XmlFile.isSystem(path) ? Format.SYSTEM : Format.STATE;
        }
        try (TextFile file = TextFile.open(path)) {
            return ofText(file, known);
        }
    }

    private static Format ofText(TextFile file, String known) {
        String name = file.path().toString().toLowerCase(Locale.ROOT);
        Line line = file.line();
        if (!file.advance()) {
            throw new InputException(file.path() + ": the file is empty");
        }
        if (RestartReader.recognises(line)) {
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
        return name.endsWith(".extxyz") || name.endsWith(".extxyz.gz") || (file.advance() && isXyz(file))
                ? Format.XYZ
                : Format.TINKER;
    }

    /** The {@code atom} records of a Tinker parameter file have a description in quotes. */
    private static boolean hasPqrAtom(TextFile file) {
        do {
            if (PqrRecords.isAtom(file.line())) {
                return file.line().rest(0).chars().filter(c -> c == '"').count() < 2;
            }
        } while (file.advance());
        return false;
    }

    /** From the second line on. Atoms of XYZ start with a symbol and x, those of Tinker with a label and a name. */
    private static boolean isXyz(TextFile file) {
        Line line = file.line();
        if (ExtendedXyzHeader.marks(line)) {
            return true;
        }
        boolean symbolFirst = !line.looksNumeric(0) && line.isNumber(1);
        return file.advance() ? !line.looksNumeric(0) && line.looksNumeric(1) : symbolFirst;
    }
}
