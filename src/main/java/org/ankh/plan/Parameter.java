package org.ankh.plan;

import java.util.Arrays;
import java.util.Locale;
import org.ankh.model.InputException;

/** The values that the planner chooses and that a user can set instead. */
public enum Parameter {
    GRID("AxBxC", "Leaves along each cell vector; multiples of 2^depth."),
    DEPTH("N", "Octree levels between the roots and the leaves. For fft, the paper's 2^N leaves along each vector."),
    ORDER("N", "Chebyshev nodes along each edge of a cell."),
    EQUISPACED_ORDER("N", "Equispaced nodes along each edge of a cell, for the Fourier operator."),
    VIRIAL_ORDER("N", "Equispaced nodes for the Fourier operator's virial."),
    COMPRESSION("X", "Relative size below which parts of the M2L operators are dropped."),
    REACH("N", "Layers of leaves in the near field; above 1 only without octree levels."),
    BLOCK("N", "Longest side, in leaves, of a box that hybrid gives to ANKH-FFT; a power of two."),
    PRECISION("single|double", "Arithmetic of the near field."),
    FAR_PRECISION("single|double", "Arithmetic of P2M, the Fourier operator and L2P. Single needs the vector kernels."),
    XI("X", "Evaluate the paper's truncated sum with the kernel erfc(X r)/r, in 1/Å. Energy only."),
    IMAGES("P", "Layers of periodic images in the paper's truncated sum.");

    private final String form;
    private final String meaning;

    Parameter(String form, String meaning) {
        this.form = form;
        this.meaning = meaning;
    }

    /** The parameter with a {@link #label}. */
    public static Parameter labelled(String label) {
        return Arrays.stream(values())
                .filter(parameter -> parameter.label().equals(label))
                .findAny()
                .orElseThrow(() -> new InputException("there is no parameter named '" + label + "'"));
    }

    /** The name in results, such as {@code equispaced_order}. The option has hyphens instead. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** How a value is written. */
    public String form() {
        return form;
    }

    public String meaning() {
        return meaning;
    }
}
