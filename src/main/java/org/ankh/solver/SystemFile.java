package org.ankh.solver;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.TiledTopology;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.text.Notice;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A system in any format that the command reads, one frame at a time. It starts at the first. Bad input is an {@link
 * IllegalArgumentException} that names the file, the line and the cause. Nothing here is collective.
 */
public final class SystemFile implements AutoCloseable {
    private final SystemReader reader;
    private final Copies copies;
    private final AtomReporter reporter = new CurrentLines();
    private Frame frame;
    private ForceField forceField;

    private SystemFile(SystemReader reader, Copies copies) {
        this.reader = reader;
        this.copies = copies;
        frame = Objects.requireNonNull(reader.next());
        forceField = ForceField.of(new TiledTopology(frame.topology(), copies, reporter));
        tiling().cell(frame.cell());
    }

    /**
     * Reads the force field and the first frame.
     *
     * @param file Tinker coordinates, extended XYZ, or another format of the command
     * @return the open file
     */
    public static SystemFile open(Path file) {
        return reader(file).open();
    }

    /**
     * Starts to open a file with the command's other options for input.
     *
     * @param file as for {@link #open(Path)}
     * @return the options
     */
    public static Reader reader(Path file) {
        return new Reader(file);
    }

    /**
     * The parameters of the present frame. Its atoms count from 0 in the file's order.
     *
     * @return the same object for as long as the parameters stay the same
     */
    public ForceField forceField() {
        return forceField;
    }

    /**
     * The boundary of the present frame.
     *
     * @return with copies, their whole cell
     */
    public Box box() {
        return new Box(tiling().cell(frame.cell()));
    }

    /**
     * Where all atoms are in the present frame.
     *
     * @return x, y, z of each in Å, with the molecules whole, in a new array
     */
    public double[] positions() {
        Checks.require(
                forceField.atoms() < Integer.MAX_VALUE / 3,
                "one array cannot hold " + forceField.atoms() + " positions");
        long[] indices = new long[(int) forceField.atoms()];
        Arrays.setAll(indices, atom -> atom);
        return positions(indices);
    }

    /**
     * Where some atoms are in the present frame.
     *
     * @param indices such as a rank's share
     * @return x, y, z of each in Å, in a new array
     */
    public double[] positions(long[] indices) {
        for (long index : indices) {
            if (index < 0 || index >= forceField.atoms()) {
                throw new InputException(AtomSource.unknown(index));
            }
        }
        double[] positions = new double[Math.multiplyExact(3, indices.length)];
        tiling().place(frame.cell(), frame.positions(), indices, positions);
        return positions;
    }

    /**
     * Looks ahead.
     *
     * @return whether the file goes on after the present frame
     */
    public boolean hasNext() {
        return reader.hasNext();
    }

    /**
     * Moves to the next frame.
     *
     * @throws NoSuchElementException after the last
     */
    @SuppressWarnings("ReferenceEquality")
    public void next() {
        Frame next = reader.next();
        if (next == null) {
            throw new NoSuchElementException("the file has no further frame");
        }
        if (next.topology() != frame.topology()) {
            forceField = ForceField.of(new TiledTopology(next.topology(), copies, reporter));
        }
        frame = next;
    }

    /**
     * How far the reading has come.
     *
     * @return from 0 to 1
     */
    public double progress() {
        return reader.progress();
    }

    /**
     * What the user should know about the input so far.
     *
     * @return lines that start with {@code warning: } for a likely mistake, or else with {@code notice: }
     */
    public List<String> notices() {
        List<String> lines = new ArrayList<>();
        for (Notice notice : reader.notices()) {
            lines.add((notice.warning() ? "warning: " : "notice: ") + notice.text());
        }
        return lines;
    }

    /**
     * What is read.
     *
     * @return every file, keys and parameter files included
     */
    public List<Path> files() {
        return reader.files();
    }

    @Override
    public void close() {
        reader.close();
    }

    Copies copies() {
        return copies;
    }

    Configuration unit() {
        return new Configuration(frame.topology(), frame.cell(), frame.positions(), reporter);
    }

    private Tiling tiling() {
        return new Tiling(frame.topology().atoms(), copies);
    }

    /** Places a fault that the solver finds in the present frame. */
    private final class CurrentLines implements AtomReporter {
        @Override
        public InputException error(int atom, String cause) {
            return reader.reporter().error(atom, cause);
        }

        @Override
        public void warn(int atom, String cause) {
            reader.reporter().warn(atom, cause);
        }
    }

    /** The options for opening a file. Each is that of the command with the same name. */
    public static final class Reader {
        private final Path file;
        private @Nullable Path key;
        private @Nullable Path multipoles;
        private Copies copies = Copies.ONE;

        private Reader(Path file) {
            this.file = file;
        }

        /**
         * Names the Tinker key file.
         *
         * @param path or null for Tinker's own lookup
         * @return these options
         */
        public Reader key(@Nullable Path path) {
            key = path;
            return this;
        }

        /**
         * Takes the cell and the moments from a second file, in the ANKH paper's layout.
         *
         * @param path or null for none
         * @return these options
         */
        public Reader multipoles(@Nullable Path path) {
            multipoles = path;
            return this;
        }

        /**
         * Tiles a periodic cell. The copies follow each other whole, the one along the third vector changing fastest.
         *
         * @param a copies along the first vector
         * @param b along the second
         * @param c along the third
         * @return these options
         */
        public Reader replicate(int a, int b, int c) {
            copies = new Copies(a, b, c);
            return this;
        }

        /**
         * Reads the force field and the first frame.
         *
         * @return the open file
         */
        public SystemFile open() {
            SystemReader opened = SystemReader.open(new InputFiles(file, key, multipoles));
            try {
                return new SystemFile(opened, copies);
            } catch (InputException problem) {
                opened.close();
                throw problem;
            }
        }
    }
}
