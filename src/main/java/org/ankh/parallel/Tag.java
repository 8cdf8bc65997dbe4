package org.ankh.parallel;

/** The kinds of message. Kinds that can be under way at the same time need their own tags. */
public enum Tag {
    COLLECTIVE,
    LINKS,
    SITES,
    HALO,
    HALO_RESULTS,
    CHILDREN,
    ESSENTIAL_TREE,
    PLANES,
    PLANE_RESULTS,
    FORCE_FIELD,
    OUTPUT
}
