package org.ankh.forcefield;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;

/** Tinker input of made-up molecules that have every kind of frame, three polarization groups and random moments. */
final class Sample {
    static final Lattice SKEWED = new Lattice(7.5, 0, 0, 1.5, 8, 0, -1, 2, 7);

    /** Frames along the chain of {@link #polymer}. */
    static final String POLYMER_KEY = "ewald; multipole 1 7 4 -0.3; 0.1 0.2 0.3; 0.2; 0.1 0.1; -0.1 0.2 -0.3;"
            + "multipole 4 1 7 0.4; 0.2 0 -0.1; 0.1; 0 0.1; 0.3 0 -0.2;"
            + "multipole 7 -6 -1 0.3; 0 0.1 0.2; 0.3; 0.1 -0.1; 0 0.1 -0.2";

    /** By type from 1: 3-fold, z-only, z-then-x, chiral, z-bisect, bisector, two more z-then-x, and an ion. */
    private static final String[] FRAMES = {"-2 -3 -4", "1", "1 2", "1 5 6", "4 -1 -6", "-4 -7", "6 8", "7 6", ""};

    private static final String[] GROUPS = {"2 3", "1", "1", "5 6", "4", "4", "8", "7", ""};
    private static final double[] CHARGES = {-0.6, 0.25, 0.3, 0.2, 0.1, -0.45, -0.1, 0.15, 0.3};
    private static final double[] POLARIZABILITIES = {1.07, 0.5, 0.5, 1.33, 0, 0.84, 1.33, 0.5, 0.8};
    private static final int[][] BONDS = {{1, 2, 3}, {0}, {0}, {0, 4, 5}, {3}, {3, 6}, {5, 7}, {6}, {}};
    private static final double[][] SHAPE = {
        {0, 0, 0},
        {-0.4, 0.9, 0.2},
        {-0.35, -0.3, -0.9},
        {1.45, -0.1, 0.1},
        {1.75, -0.9, 0.8},
        {2.1, 1.1, 0.4},
        {3.5, 1.0, 0.2},
        {3.8, 0.6, -0.8},
        {1.0, 0.5, -3.0}
    };

    /** An atom, with its bonded atoms by index. */
    record Atom(int type, double[] position, int[] bonds) {}

    private final List<Atom> atoms = new ArrayList<>();
    private final Cell cell;

    Sample(Cell cell) {
        this.cell = cell;
    }

    /** One molecule and its ion. */
    static Sample molecule(Cell cell) {
        return new Sample(cell).addMolecule(new Random(1), 1, 0, 0, 0);
    }

    /** Distorted molecules of both hands on a cubic grid, in a periodic cell. */
    static Sample liquid(int side, long seed) {
        double spacing = 6;
        Sample sample = new Sample(Cell.of(Lattice.box(side * spacing, side * spacing, side * spacing)));
        Random random = new Random(seed);
        for (int i = 0; i < side * side * side; i++) {
            int hand = random.nextBoolean() ? 1 : -1;
            sample.addMolecule(
                    random, hand, spacing * (i % side), spacing * (i / side % side), spacing * (i / side / side));
        }
        return sample;
    }

    /** A chain of four atoms that is bonded to its own image along the first vector. */
    static Sample polymer() {
        return new Sample(Cell.of(new Lattice(5, 0, 0, 0.5, 6, 0, 0, 1, 6.5)))
                .add(1, new double[] {0, 0, 0}, 1, 3)
                .add(4, new double[] {1.2, 0.8, 0.1}, 0, 2)
                .add(6, new double[] {2.5, 0.1, 0.4}, 1, 3)
                .add(7, new double[] {3.8, 0.7, -0.2}, 2, 0);
    }

    Sample add(int type, double[] position, int... bonds) {
        atoms.add(new Atom(type, position, bonds));
        return this;
    }

    /** With {@code hand} −1 the molecule is mirrored. */
    Sample addMolecule(Random random, int hand, double... offset) {
        int first = atoms.size();
        for (int i = 0; i < SHAPE.length; i++) {
            double[] position = new double[3];
            for (int axis = 0; axis < 3; axis++) {
                position[axis] = offset[axis] + (axis == 1 ? hand : 1) * SHAPE[i][axis] + 0.04 * random.nextGaussian();
            }
            add(
                    i + 1,
                    position,
                    Arrays.stream(BONDS[i]).map(other -> first + other).toArray());
        }
        return this;
    }

    List<Atom> atoms() {
        return atoms;
    }

    Cell cell() {
        return cell;
    }

    private static String parameters() {
        StringBuilder text = new StringBuilder("mpole-14-scale 0.4\nmpole-15-scale 0.8\n");
        Random random = new Random(7);
        for (int i = 0; i < FRAMES.length; i++) {
            double[] m = random.doubles(8, -0.3, 0.3).toArray();
            text.append(String.format(
                    Locale.ROOT,
                    "atom %1$d %1$d X \"made up\" 6 12.0 4%nmultipole %1$d %2$s %3$f%n",
                    i + 1,
                    FRAMES[i],
                    CHARGES[i]));
            text.append(m[0] + " " + m[1] + " " + m[2] + "\n" + m[3] + "\n" + m[4] + " " + m[5] + "\n");
            text.append(m[6] + " " + m[7] + " " + (-m[3] - m[5]) + "\n");
            text.append("polarize " + (i + 1) + " " + POLARIZABILITIES[i] + " 0.39 " + GROUPS[i] + "\n");
        }
        return text.toString();
    }

    /** Writes the files and reads them back. Semicolons end the lines of the key. */
    Configuration read(Path folder, String key) {
        try {
            Files.writeString(folder.resolve("made-up.prm"), parameters());
            Files.writeString(folder.resolve("sample.key"), "parameters made-up\n" + key.replace(';', '\n') + "\n");
            Path coordinates = Files.writeString(folder.resolve("sample.xyz"), coordinates());
            try (SystemReader reader = SystemReader.open(InputFiles.of(coordinates))) {
                Frame frame = reader.next();
                return new Configuration(frame.topology(), frame.cell(), frame.positions());
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private String coordinates() {
        StringBuilder text = new StringBuilder(atoms.size() + "\n");
        if (cell.periodic()) {
            Lattice lattice = cell.lattice();
            text.append(lattice.length(0) + " " + lattice.length(1) + " " + lattice.length(2));
            for (int i = 0; i < 3; i++) {
                int j = (i + 1) % 3;
                int k = (i + 2) % 3;
                text.append(
                        " " + Math.toDegrees(Math.acos(lattice.metric(j, k) / lattice.length(j) / lattice.length(k))));
            }
            text.append("\n");
        }
        for (int i = 0; i < atoms.size(); i++) {
            Atom atom = atoms.get(i);
            double[] r = atom.position();
            text.append((i + 1) + " X " + r[0] + " " + r[1] + " " + r[2] + " " + atom.type());
            Arrays.stream(atom.bonds()).forEach(other -> text.append(" " + (other + 1)));
            text.append("\n");
        }
        return text.toString();
    }
}
