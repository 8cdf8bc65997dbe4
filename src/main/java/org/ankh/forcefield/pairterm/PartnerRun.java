package org.ankh.forcefield.pairterm;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.TermKernel;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/**
 * One thread's buffers for evaluating a term's formula between one atom and a few chosen partners, in double precision.
 * Unlike the pairs of the neighbour list, each partner has lookups of its own and gives back its own result.
 */
final class PartnerRun {
    /** The most partners at a time. The atom itself is the site after them. */
    static final int LENGTH = 32;

    private static final Arithmetic PORTABLE = new Arithmetic(false, false);
    private static final int[] IN_ORDER = IntStream.range(0, LENGTH).toArray();
    private static final int[] NO_TYPES = new int[LENGTH];

    private final TermKernel withCutoff;
    private final TermKernel withoutCutoff;
    private final int width;
    private final int lookups;
    private final double[] sites;
    private final double[] gradients = new double[3 * (LENGTH + 1)];
    private final Vec[] separations = Stream.generate(Vec::new).limit(LENGTH).toArray(Vec[]::new);
    private final Vec gradient = new Vec();

    PartnerRun(PairPotential potential) {
        withCutoff = potential.formula().kernel(PORTABLE, true, potential.taper(), potential.cutoff());
        withoutCutoff = potential.formula().kernel(PORTABLE, true, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        width = 3 + potential.formula().columns();
        lookups = potential.formula().lookups();
        sites = new double[width * (LENGTH + 1)];
    }

    /** Takes the atom's columns from a row of the {@link InteractionSites#parameters}. */
    void begin(Table parameters, int row) {
        setPartner(LENGTH, parameters, row);
    }

    void setPartner(int position, Table parameters, int row) {
        for (int c = 3; c < width; c++) {
            sites[width * position + c] = parameters.column(InteractionSites.COLUMNS + c - 3)[row];
        }
    }

    /** From the atom to a partner, for the caller to set. */
    Vec separation(int position) {
        return separations[position];
    }

    /** Evaluates the first partners, whose lookups start at {@code values[at]}. The kernel has their energies. */
    TermKernel evaluate(int count, double[] values, int at, boolean cutOff) {
        TermKernel kernel = cutOff ? withCutoff : withoutCutoff;
        for (int position = 0; position < count; position++) {
            sites[width * position] = separations[position].x;
            sites[width * position + 1] = separations[position].y;
            sites[width * position + 2] = separations[position].z;
            kernel.setValues(position, values, at + position * lookups);
        }
        Arrays.fill(gradients, 0, 3 * count, 0);
        kernel.load(sites, NO_TYPES, IN_ORDER, 0, count);
        kernel.interact(sites, LENGTH, 0, count, gradients);
        kernel.unload(gradients, IN_ORDER, 0);
        return kernel;
    }

    /** A multiple of the gradient at a partner. Valid until the next call. */
    Vec gradient(int position, double factor) {
        gradient.set(
                factor * gradients[3 * position],
                factor * gradients[3 * position + 1],
                factor * gradients[3 * position + 2]);
        return gradient;
    }
}
