package org.ankh.io.tinker;

import java.util.BitSet;
import java.util.Set;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;

/**
 * Reads a free-energy window from the key: the atoms of {@code ligand} and {@code mutate}, and the {@code ele-lambda}
 * that scales their moments and polarizabilities.
 */
final class FreeEnergyWindow {
    /** The last three belong to Tinker-HP's and Tinker9's lambda dynamics. */
    static final Set<String> KEYWORDS =
            Set.of("ligand", "mutate", "ele-lambda", "lambda", "lambdadyn", "osrw", "osrw-lambda");

    private final int atoms;
    private final BitSet ligand = new BitSet();
    private double strength = 1;
    private String strengthPlace = "";
    private String lambdaPlace = "";
    private String dynamics = "";

    FreeEnergyWindow(int atoms) {
        this.atoms = atoms;
    }

    void read(String keyword, Line line) {
        switch (keyword) {
            case "ligand" -> ligand.or(AtomList.read(line, 1, atoms));
            case "mutate" -> ligand.or(AtomList.read(line.part("" + line.integer(1, "the atom's number")), 0, atoms));
            case "ele-lambda" -> {
                strength = line.number(1, "the value of ele-lambda");
                strengthPlace = line.place();
            }
            case "lambda" -> lambdaPlace = line.number(1, "the value of lambda") == 1 ? "" : line.place();
            default -> dynamics = line.place() + ": " + keyword;
        }
    }

    /** Whether an atom, counted from 0, is in the window. */
    boolean holds(int atom) {
        return ligand.get(atom);
    }

    /** Scales the window's atoms, once the whole key has been read. */
    void apply(TinkerParameters forceField, ReadLog log) {
        if (ligand.isEmpty()) {
            if (strength != 1) {
                log.warn(strengthPlace + ": ele-lambda has no effect, since no ligand line names an atom");
            }
            return;
        }
        if (!dynamics.isEmpty()) {
            throw new InputException(dynamics + " is not supported: it sets the ligand's strength during the dynamics;"
                    + " give the window with ele-lambda instead");
        }
        if (!lambdaPlace.isEmpty() && strengthPlace.isEmpty()) {
            log.warn(lambdaPlace + ": as in Tinker's analyze, lambda is ignored; ele-lambda scales the ligand");
        }
        if (strength < 0 || strength > 1) {
            log.warn(strengthPlace + ": as in Tinker, an ele-lambda outside 0 to 1 leaves the ligand at full strength");
        } else if (strength < 1) {
            forceField.weaken(ligand, strength);
        }
    }
}
