package org.ankh.report;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/**
 * An output file that appears whole on {@link #commit}, or not at all. Until then the content is held in a temporary
 * file in the same directory, already unlinked, so that not even a killed process leaves anything behind. Devices and
 * pipes are written directly.
 */
public final class OutputFile implements AutoCloseable {
    private static final int MOST_LINKS = 40;
    /** Leaves room for the affixes of a temporary name in 255 bytes. */
    private static final int LONGEST_STEM = 48;

    private static volatile Consumer<Path> temporaries = part -> {};

    private final Path name;
    private final Path target;
    private final boolean direct;
    private final FileChannel channel;

    private OutputFile(Path name) throws IOException {
        this.name = name;
        direct = namesStream(name);
        target = direct ? name : destination(name);
        if (!Files.notExists(target)) {
            target.getFileSystem().provider().checkAccess(target, AccessMode.WRITE);
        }
        channel = direct
                ? FileChannel.open(target, WRITE, APPEND)
                : FileChannel.open(temporary(), CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    }

    /** Throws {@link InputException} if the file cannot be written, or is one of the inputs under any name. */
    public static OutputFile create(Path name, Collection<Path> inputs) {
        try {
            if (Files.isDirectory(name)) {
                throw new InputException("cannot write " + name + ": it is a directory");
            }
            for (Path input : inputs) {
                if (Files.exists(name) && Files.exists(input) && Files.isSameFile(name, input)) {
                    throw new InputException("will not write " + name + " over the input file " + input);
                }
            }
            return new OutputFile(name);
        } catch (IOException problem) {
            throw new InputException(explain(name, problem));
        }
    }

    /** Writes a whole file at once. The caller knows that it is none of the inputs. */
    public static void save(Path name, byte[] content) {
        try (OutputFile file = create(name, List.of())) {
            file.write(content);
            file.commit();
        }
    }

    /** Tells a listener of each temporary file before it is made, so that another process can clear up after a kill. */
    public static void announceTemporaries(Consumer<Path> listener) {
        temporaries = listener;
    }

    /** Whether this is a device or a pipe, where what is written shows at once. */
    public boolean isStream() {
        return direct;
    }

    /** Whether committing this file would replace the other one. */
    public boolean collidesWith(OutputFile other) {
        return !direct && target.equals(other.target);
    }

    public void write(CharSequence text) {
        write(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    /** Appends to the file, or throws {@link ComputationException}. */
    public void write(byte[] content) {
        ByteBuffer bytes = ByteBuffer.wrap(content);
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException problem) {
            throw new ComputationException(explain(name, problem));
        }
    }

    /** Makes the file appear under its name, in one atomic move. It inherits the permissions of a file it replaces. */
    public void commit() {
        if (direct) {
            return;
        }
        Path part = temporary();
        temporaries.accept(part);
        part.toFile().deleteOnExit();
        try {
            try {
                copyTo(part);
                Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(part);
            }
        } catch (IOException problem) {
            throw new ComputationException(explain(name, problem));
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException problem) {
            throw new ComputationException(explain(name, problem));
        }
    }

    private void copyTo(Path part) throws IOException {
        try (FileChannel copy = FileChannel.open(part, CREATE_NEW, WRITE)) {
            if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(part, Files.getPosixFilePermissions(target));
            }
            long done = 0;
            while (done < channel.size()) {
                done += channel.transferTo(done, channel.size() - done, copy);
            }
            copy.force(false);
        }
    }

    private Path temporary() {
        String stem = String.valueOf(target.getFileName());
        String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
        return target.resolveSibling("." + (stem.length() > LONGEST_STEM ? "ankh" : stem) + "." + unique + ".part");
    }

    /** A descriptor such as /dev/stdout is a stream even if it leads to a regular file: others write there too. */
    private static boolean namesStream(Path name) {
        String full = name.toAbsolutePath().normalize().toString();
        boolean descriptor = full.startsWith("/dev/std") || full.startsWith("/dev/fd/") || full.startsWith("/proc/");
        return Files.exists(name) && (descriptor || !Files.isRegularFile(name));
    }

    /** Follows symbolic links to a file that need not exist yet, so that a link is written through and not replaced. */
    private static Path destination(Path name) throws IOException {
        Path path = name.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(path); links++) {
            if (links == MOST_LINKS) {
                throw new FileSystemException(name.toString(), null, "too many levels of symbolic links");
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        return path.resolveSibling(".").toRealPath().resolve(path.getFileName());
    }

    /** The message for a failed write, with the cause in plain words. */
    public static String explain(Path name, IOException problem) {
        String reason = problem instanceof FileSystemException known ? known.getReason() : problem.getMessage();
        if (problem instanceof NoSuchFileException) {
            reason = "its directory does not exist";
        } else if (problem instanceof AccessDeniedException) {
            reason = "permission denied";
        }
        return "cannot write " + name + ": " + reason;
    }
}
