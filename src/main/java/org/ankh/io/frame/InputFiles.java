package org.ankh.io.frame;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The files that the user named.
 *
 * @param key a Tinker key file to use instead of the one beside the coordinates
 * @param multipoles the second of the paper's pair of files
 */
public record InputFiles(
        Path coordinates, @Nullable Path key, @Nullable Path multipoles) {
    public static InputFiles of(Path coordinates) {
        return new InputFiles(coordinates, null, null);
    }
}
