package org.ankh.io;

import java.nio.file.Path;
import java.util.Locale;
import org.ankh.io.extxyz.ExtendedXyzHeader;
import org.ankh.io.extxyz.ExtendedXyzReader;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.paper.PaperReader;
import org.ankh.io.pqr.PqrReader;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.io.tinker.TinkerReader;
import org.ankh.model.InputException;

/** Chooses the reader for a file by its first lines, and by its name only where they leave doubt. */
final class Formats {
    private static final String KNOWN = "the formats are Tinker .xyz and .arc, extended XYZ and PQR";

    private Formats() {}

    static FrameSource choose(InputFiles files, ReadLog log) {
        Path multipoles = files.multipoles();
        FrameSource source = multipoles != null ? new PaperReader(multipoles, log) : byContent(files, log);
        if (files.key() != null && !(source instanceof TinkerReader)) {
            throw new InputException(files.coordinates() + ": --key applies only to Tinker coordinates without"
                    + " --multipoles; here the moments come with the atoms");
        }
        return source;
    }

    private static FrameSource byContent(InputFiles files, ReadLog log) {
        Path path = files.coordinates();
        String name = path.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        try (TextFile file = TextFile.open(path)) {
            Line line = file.line();
            if (!file.advance()) {
                throw new InputException(path + ": the file is empty");
            }
            if (name.endsWith(".pdb") || name.endsWith(".key") || name.endsWith(".prm")) {
                throw new InputException(path + ": this kind of file does not hold atoms with charges; " + KNOWN);
            }
            if (name.endsWith(".pqr") || (!line.looksNumeric(0) && !name.endsWith("xyz") && hasPqrAtom(file))) {
                return new PqrReader(log);
            }
            if (name.endsWith(".extxyz") || (file.advance() && isExtendedXyz(file))) {
                return new ExtendedXyzReader(log);
            }
            return new TinkerReader(files, log);
        }
    }

    private static boolean hasPqrAtom(TextFile file) {
        Line line = file.line();
        InputException unknown = line.error("the file starts with " + line.quoted(0) + ", not an atom count; " + KNOWN);
        do {
            if (PqrReader.isAtom(line)) {
                return true;
            }
        } while (file.advance());
        throw unknown;
    }

    /** From the second line on. Atoms of XYZ start with a symbol and x, those of Tinker with a label and a name. */
    private static boolean isExtendedXyz(TextFile file) {
        Line line = file.line();
        if (ExtendedXyzHeader.marks(line)) {
            return true;
        }
        boolean symbolFirst = !line.looksNumeric(0) && line.isNumber(1);
        return file.advance() ? !line.looksNumeric(0) && line.looksNumeric(1) : symbolFirst;
    }
}
