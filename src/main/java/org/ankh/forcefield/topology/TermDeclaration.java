package org.ankh.forcefield.topology;

import java.util.List;
import java.util.Map;
import org.ankh.model.InputException;

/**
 * What a reader or a caller must know of an optional term in order to describe it: its name, its arrays and its
 * settings. The term's own package implements this, as part of a {@code TermKind}.
 */
public interface TermDeclaration {
    /** The factors on the 1-2, 1-3, 1-4 and 1-5 pairs: 0, 0, 1, 1 unless given. Every term may list this array. */
    TermParameter SCALES = TermParameter.table("scales", ScaleFamily.COUNT);

    /** In lower case with underscores. The term's energy has this name in the results. */
    String name();

    /** The arrays that the term reads. A caller names each as {@code TERM.ARRAY}. */
    List<TermParameter> parameters();

    /** The settings that the term reads, each with the text that it has unless given. */
    default Map<String, String> settings() {
        return Map.of();
    }

    /** Throws an {@link InputException} that names a setting or a table which the term cannot use. */
    default void check(TermConstants constants) {
        // A term without settings has nothing to refuse.
    }

    /** Whether the term needs a list of the pairs that are this many bonds apart, from 1 to 4. */
    default boolean listsPairs(TermConstants constants, int bonds) {
        return constants.scale(bonds) != 1;
    }
}
