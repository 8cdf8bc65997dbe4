package org.ankh.binding;

/** The functions of {@code ankh.h}, in the order of {@code enum call} in {@code ankh.c}. */
enum Call {
    MAKE_PLAN(5),
    EVALUATE(2),
    UPDATE(2),
    RESET_PREDICTOR(0),
    DESTROY(0),
    READ(5),
    GROUP_ENERGIES(6),
    PROBE(4),
    MAP(1),
    LOG(0),
    PLAN_COUNT(1),
    ENERGY(2),
    ATOM_ENERGIES(3),
    MARK_TRIAL(0);

    /** The number of the function's arguments after the plan. Each is a pointer or an integer. */
    final int arguments;

    Call(int arguments) {
        this.arguments = arguments;
    }
}
