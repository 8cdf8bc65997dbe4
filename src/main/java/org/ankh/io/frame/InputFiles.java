package org.ankh.io.frame;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The input files that the user has named, for {@code SystemReader}.
 *
 * @param system the main input
 * @param key a Tinker key file to use instead of the one beside the main input
 * @param multipoles the second of the paper's pair of files
 * @param coordinates a file whose frames replace those of the main input
 * @param slab whether cells are periodic along their first two vectors only
 * @param vanDerWaals whether the van der Waals term is read too
 */
public record InputFiles(
        Path system,
        @Nullable Path key,
        @Nullable Path multipoles,
        @Nullable Path coordinates,
        boolean slab,
        boolean vanDerWaals) {
    /** For electrostatics alone. */
    public InputFiles(
            Path system, @Nullable Path key, @Nullable Path multipoles, @Nullable Path coordinates, boolean slab) {
        this(system, key, multipoles, coordinates, slab, false);
    }

    public static InputFiles of(Path system) {
        return new InputFiles(system, null, null, null, false);
    }
}
