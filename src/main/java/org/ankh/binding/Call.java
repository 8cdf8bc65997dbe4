package org.ankh.binding;

/** The functions of {@code ankh.h}, in the order of {@code enum call} in {@code ankh.c}. */
enum Call {
    MAKE_PLAN(4),
    EVALUATE(2),
    UPDATE(1),
    RESET_PREDICTOR(0),
    DESTROY(0),
    READ(5),
    GROUP_ENERGIES(5),
    PROBE(4),
    MAP(1);

    /** How many pointers and integers it passes. */
    final int pointers;

    Call(int pointers) {
        this.pointers = pointers;
    }
}
