package org.ankh.io.pqr;

import java.nio.file.Path;
import org.ankh.io.text.ByteSource;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.InputException;

/**
 * A first pass of {@link PqrReader} over a main input. It refuses a PDB file, which has no charges, and counts the
 * atoms of a frame. Without MODEL records, the blocks between END records are frames if all repeat the same atoms and
 * charges, and otherwise parts of one system.
 */
final class PqrFirstPass {
    /** In Å: a larger value in the place of the radius is a B-factor. */
    private static final double LARGEST_RADIUS = 3.5;

    private final PqrRecords records;
    private boolean models;
    private boolean repeated = true;
    private boolean pdb = true;
    private boolean radii = true;
    private boolean unitCharges = true;
    private long atoms;
    private int blocks;
    private long firstSize;
    private long firstHash;
    private String firstAtom = "";
    private String secondBlock = "";

    private PqrFirstPass(PqrRecords records) {
        this.records = records;
    }

    static PqrFirstPass of(Path path, ReadLog log) {
        try (TextFile file = TextFile.open(path)) {
            PqrFirstPass firstPass = new PqrFirstPass(new PqrRecords(file, log));
            boolean more = true;
            while (more) {
                more = firstPass.block() && !firstPass.models;
            }
            firstPass.conclude(file, log);
            return firstPass;
        }
    }

    /** Whether END and ENDMDL end a frame. */
    boolean framed() {
        return models || repeated;
    }

    /** The number of atoms in a frame. */
    int atoms() {
        return (int) (framed() ? firstSize : atoms);
    }

    /** Reads one block of atoms. Returns true if END ended it, and false if the file did. */
    private boolean block() {
        long size = 0;
        long hash = 0;
        PqrRecords.Kind kind = records.next();
        for (; kind != PqrRecords.Kind.OVER && (kind != PqrRecords.Kind.END || size == 0); kind = records.next()) {
            if (kind == PqrRecords.Kind.MODEL && atoms + size > 0) {
                throw records.line()
                        .error(
                                models
                                        ? "a MODEL starts before the last one's ENDMDL"
                                        : "a MODEL starts after atoms that are in none");
            }
            models |= kind == PqrRecords.Kind.MODEL;
            if (kind == PqrRecords.Kind.ATOM) {
                firstAtom = atoms + size == 0 ? records.line().place() : firstAtom;
                secondBlock = size++ == 0 && blocks == 1 ? records.line().place() : secondBlock;
                hash = atom(hash);
            }
        }
        count(size, hash, kind == PqrRecords.Kind.END);
        return kind == PqrRecords.Kind.END;
    }

    private void count(long size, long hash, boolean ended) {
        if (size > 0 && blocks++ == 0) {
            firstSize = size;
            firstHash = hash;
        }
        // Two or more frames and then a short one without END are a trajectory that was cut.
        boolean cut = blocks > 2 && size < firstSize && !ended;
        repeated &= size == 0 || cut || (size == firstSize && hash == firstHash);
        atoms += size;
    }

    /** Folds the atom's names and charge into a hash. Its serial and residue numbers and its chain do not count. */
    private long atom(long seed) {
        Line line = records.line();
        int x = records.firstNumber();
        pdb &= records.looksLikePdb(x);
        if (x < 0) {
            radii = false;
            return seed;
        }
        radii &= line.value(x + 4) > 0 && line.value(x + 4) <= LARGEST_RADIUS;
        unitCharges &= line.value(x + 3) == 1;
        int name = line.isInteger(1) ? 2 : 1;
        return line.hash(name + 1, line.hash(name, seed)) + Double.hashCode(line.value(x + 3) + 0.0);
    }

    private void conclude(TextFile file, ReadLog log) {
        if (atoms == 0 || atoms > Integer.MAX_VALUE) {
            throw file.line().error(atoms == 0 ? "the file ends without an ATOM or HETATM record" : "too many atoms");
        }
        boolean namedPqr = ByteSource.plainName(file.path()).endsWith(".pqr");
        if (pdb && (!radii || (unitCharges && atoms > 1) || !namedPqr)) {
            throw new InputException(firstAtom + ": this is a PDB file, with occupancies in the place of charges; make"
                    + " a PQR file of it, or name it with --coordinates after a file that has the charges");
        }
        if (pdb) {
            log.warn(firstAtom + ": the charges and radii look like the occupancies and B-factors of a PDB file");
        }
        String outcome = repeated
                ? "repeat the same atoms and charges, so each is a frame; remove the END lines for one system"
                : "differ in their atoms or charges, so they are one system; put each in a MODEL for frames";
        if (blocks > 1) {
            log.note(secondBlock + ": the " + blocks + " blocks between END records " + outcome);
        }
    }
}
