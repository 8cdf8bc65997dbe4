package org.ankh.cli;

import org.ankh.plan.Tolerances;

/**
 * Chooses the kernels for {@code --kernel auto}. The JVM needs most of a second to compile the vector kernels, so a
 * small job is over sooner on the portable ones. The two kinds round differently. To keep results repeatable, the
 * choice rests on the job alone: not on a clock, nor on the number of ranks or threads.
 */
final class KernelChoice {
    /** For one energy at the default tolerances in a new JVM, both kinds take equally long at this many atoms. */
    private static final double BREAK_EVEN = 16_000;

    /** Set-up costs about as much as this many evaluations. */
    private static final double SET_UP = 3;

    /** The cost of an evaluation with forces, and of one with polarization, in evaluations of the energy. */
    private static final double FORCES = 2.5;

    private static final double POLARIZATION = 4;

    private KernelChoice() {}

    /** Whether the portable kernels finish a single frame first. */
    static boolean portable(long atoms, boolean polarized, boolean forces, Tolerances tolerances, int repeats) {
        double kind = 1 + (forces ? FORCES - 1 : 0) + (polarized ? POLARIZATION - 1 : 0);
        double digits = StrictMath.log(tolerances.energy()) / StrictMath.log(Tolerances.DEFAULT.energy());
        if (forces || polarized) {
            digits = Math.max(digits, StrictMath.log(tolerances.force()) / StrictMath.log(Tolerances.DEFAULT.force()));
        }
        return atoms * kind * digits * digits * digits * (SET_UP + repeats) / (SET_UP + 1) < BREAK_EVEN;
    }
}
