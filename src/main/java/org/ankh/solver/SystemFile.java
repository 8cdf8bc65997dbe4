package org.ankh.solver;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.ankh.comm.Communicator;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Terms;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.frame.VanDerWaalsDraft;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Notice;
import org.ankh.model.InputException;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * A system in any format that the command reads, one frame at a time, starting at the first. Bad input is an {@link
 * IllegalArgumentException} that names the file, the line and the cause. While the caller works on a frame, a second
 * thread reads the next.
 *
 * <p>Nothing is collective unless the file is opened {@linkplain Reader#communicator with a communicator}.
 */
public final class SystemFile implements AutoCloseable {
    private final SystemReader reader;
    private final Copies copies;
    private final Ranks ranks;
    private final AtomReporter reporter = new CurrentLines();
    private Frame frame;
    private ForceField forceField;

    private SystemFile(SystemReader reader, Copies copies, Ranks ranks) {
        this.reader = reader;
        this.copies = copies;
        this.ranks = ranks;
        frame = checked(Objects.requireNonNull(reader.next()));
        forceField = describe(frame);
    }

    private Frame checked(Frame read) {
        if (copies.count() > 1 && !read.cell().periodic()) {
            throw new InputException(read.sites().place()
                    + ": only a periodic cell can be replicated, and this system has an open boundary");
        }
        return read;
    }

    private ForceField describe(Frame read) {
        return ForceField.of(read.system(), read.system().source(copies, reporter), ranks);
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
     * @return the same object for as long as the parameters stay the same. In extended XYZ even the number of atoms and
     *     the kind of boundary may change, and a solver is then planned anew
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
     * @return x, y, z of each in Å, in a new array. Molecules are whole unless the ranks have divided the file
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
        if (!frame.system().whole()) {
            ranks.agree(() -> known(indices));
            return frame.sites().fetch(ranks, indices);
        }
        double[] positions = new double[Math.multiplyExact(3, known(indices).length)];
        tiling().place(frame.cell(), frame.positions(), indices, positions);
        return positions;
    }

    private long[] known(long[] indices) {
        for (long index : indices) {
            if (index < 0 || index >= forceField.atoms()) {
                throw new InputException(AtomSource.unknown(index));
            }
        }
        return indices;
    }

    /**
     * Names the present frame, for a message.
     *
     * @return its file, with its first line or its number
     */
    public String place() {
        return frame.sites().place();
    }

    /**
     * Whether {@link #next} can be called.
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
        if (checked(next).system() != frame.system()) {
            forceField = describe(next);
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
     * The files that the system was read from.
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
        Checks.require(frame.system().whole(), "a preview needs a file that was opened without a communicator");
        return new Configuration(frame.topology(), frame.cell(), frame.positions(), reporter);
    }

    private Tiling tiling() {
        return new Tiling(frame.system().atoms(), copies);
    }

    /** Names the file and the line of an atom, when the solver finds a fault in the present frame. */
    private final class CurrentLines implements AtomReporter {
        @Override
        public InputException error(long atom, String cause) {
            return frame.sites().error(atom, cause);
        }

        @Override
        public String name(long atom) {
            return frame.sites().describe((int) atom);
        }

        @Override
        public void warn(long atom, String cause) {
            frame.sites().warn(atom, cause);
        }
    }

    /** The options for opening a file. Each is that of the command with the same name. */
    public static final class Reader {
        private final Path file;
        private @Nullable Path key;
        private @Nullable Path multipoles;
        private @Nullable Path coordinates;
        private boolean slab;
        private boolean vanDerWaals;
        private @Nullable Communicator communicator;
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
         * Takes the positions and cells from another file, and all else from the first.
         *
         * @param path a trajectory or restart file of any format that {@code --coordinates} takes, or null for none
         * @return these options
         */
        public Reader coordinates(@Nullable Path path) {
            coordinates = path;
            return this;
        }

        /**
         * Makes every cell periodic along its first two vectors only, as {@code --boundary slab} does.
         *
         * @param wanted true for a slab
         * @return these options
         */
        public Reader slab(boolean wanted) {
            slab = wanted;
            return this;
        }

        /**
         * Reads an optional term from the file too, so that a solver adds it to the energy and the forces. A form of
         * the term that ANKH does not compute, or a missing parameter, is refused only with this option.
         *
         * @param name {@code van_der_waals}, which Tinker's files and OpenMM's Systems have
         * @return these options
         */
        public Reader term(String name) {
            if (!Terms.named(name).name().equals(VanDerWaalsDraft.NAME)) {
                throw new InputException(file + ": no file format has the parameters of the term " + name);
            }
            vanDerWaals = true;
            return this;
        }

        /**
         * Lets the ranks divide a large file, so that each reads and keeps only its share. Opening it, {@link #next}
         * and {@link #positions} are then collective, bad input is thrown on every rank, and a solver must have the
         * same communicator.
         *
         * @param ranks all that open the file
         * @return these options
         */
        public Reader communicator(Communicator ranks) {
            communicator = ranks;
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
            Ranks ranks = communicator == null ? Ranks.single() : new Ranks(communicator);
            FileDivision division = new FileDivision(ranks, FileDivision.WORTHWHILE);
            SystemReader opened = SystemReader.open(
                    new InputFiles(file, key, multipoles, coordinates, slab, vanDerWaals),
                    copies.count() > 1 ? division.undivided() : division);
            try {
                return new SystemFile(opened, copies, ranks);
            } catch (InputException problem) {
                opened.close();
                throw problem;
            }
        }
    }
}
