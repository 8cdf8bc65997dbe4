package org.ankh.binding;

import java.util.Arrays;
import org.ankh.comm.Communicator;
import org.ankh.model.InputException;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * The reduction with which the ranks open every call from C, Fortran or Python. It turns a mistake on one rank into an
 * error on all, where the others would otherwise wait for ever. It is public because the Python package calls it.
 */
public final class Handshake {
    /** The kind of call that ends a plan. The other kinds are positive. */
    public static final int CLOSE = 0;

    private static final int FIRST_BIT = 5;
    private static final int BITS = 16;

    private final Ranks ranks;
    private final double[] values = new double[FIRST_BIT + BITS];
    private boolean closed;

    public Handshake(Communicator communicator) {
        ranks = new Ranks(communicator);
    }

    /**
     * Collective. Throws on every rank if one has a problem, or if their calls or fingerprints differ.
     *
     * @param call the kind of call
     * @param fingerprint a checksum of the arguments that all ranks must share
     * @param wanted up to 16 bits, for the results that this rank asks for
     * @param problem why this rank cannot make the call, or null
     * @return the bits that any rank has set
     */
    public int agree(int call, int fingerprint, int wanted, @Nullable String problem) {
        Arrays.setAll(values, i -> i < FIRST_BIT ? 0 : (wanted >> (i - FIRST_BIT)) & 1);
        values[0] = call;
        values[1] = -call;
        values[2] = fingerprint;
        values[3] = -(double) fingerprint;
        values[4] = problem == null ? 0 : 1;
        ranks.max(values);
        closed = values[1] == CLOSE;
        if (values[0] != -values[1]) {
            throw new InputException(
                    closed ? "a rank has ended the plan while another used it" : "the ranks make different calls");
        }
        if (values[4] > 0) {
            ranks.refuse(problem == null || ranks.size() == 1 ? problem : "rank " + ranks.rank() + ": " + problem);
        }
        if (values[2] != -values[3]) {
            throw new InputException("the ranks differ in their box, their options or their kind of force field");
        }
        int all = 0;
        for (int bit = 0; bit < BITS; bit++) {
            all |= (int) values[FIRST_BIT + bit] << bit;
        }
        return all;
    }

    /** Whether any rank ended the plan in the last handshake. All ranks must then end it. */
    public boolean closed() {
        return closed;
    }
}
