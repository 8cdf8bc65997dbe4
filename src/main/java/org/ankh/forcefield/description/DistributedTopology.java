package org.ankh.forcefield.description;

import java.util.Arrays;
import java.util.function.LongFunction;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * A force field of which no rank has more than a share. Each atom's record lies with its keeper. A rank fetches those
 * of the atoms that it computes, and then their bonded surroundings as far as any scale can reach.
 */
public final class DistributedTopology implements AtomSource {
    private static final double[] BOND = new double[0];

    private final Ranks ranks;
    private final ScaleFactors factors;
    private final AtomRecords kept = new AtomRecords();
    private final long atoms;
    private final long indexLimit;
    private final Moments kind;
    private final boolean polarizable;
    private boolean described;

    /** Takes each rank's description to the keepers. Collective. */
    public DistributedTopology(Ranks ranks, Description description) {
        this.ranks = ranks;
        factors = description.factors();
        Table table = description.atoms();
        Table moments = table.view(0, Moments.QUADRUPOLES.columns());
        double[] largest = {PermanentTerm.order(moments).ordinal(), -1, 0};
        for (int row = 0; row < table.rows(); row++) {
            largest[1] = Math.max(largest[1], table.column(Description.INDEX)[row]);
            largest[2] = Math.max(largest[2], table.column(Description.POLARIZABILITY)[row]);
        }
        ranks.max(largest);
        kind = Moments.values()[(int) largest[0]];
        indexLimit = (long) largest[1] + 1;
        polarizable = largest[2] > 0;
        keepAtoms(description);
        keepEdges(description);
        atoms = (long) ranks.sum(kept.size());
    }

    private int keeper(long index) {
        return AtomSource.keeper(index, indexLimit, ranks.size());
    }

    /** The message that takes something about an atom to its keeper, or null if that rank has it already. */
    private @Nullable Message toKeeper(SparseExchange exchange, Description description, long index) {
        return description.whole() && keeper(index) != ranks.rank() ? null : exchange.to(keeper(index));
    }

    private void keepAtoms(Description description) {
        Table table = description.atoms();
        SparseExchange exchange = new SparseExchange(ranks);
        for (int row = 0; row < table.rows(); row++) {
            Message message = toKeeper(exchange, description, (long) table.column(Description.INDEX)[row]);
            for (int column = 0; message != null && column < Description.COLUMNS; column++) {
                message.put(table.column(column)[row]);
            }
        }
        String problem = null;
        for (Message message : exchange.deliver().values()) {
            while (message.hasNext()) {
                if (!kept.add(message, Description.COLUMNS)) {
                    problem = name(kept.index(kept.size() - 1)) + " is described twice";
                }
            }
        }
        ranks.refuse(problem);
    }

    private void keepEdges(Description description) {
        SparseExchange exchange = new SparseExchange(ranks);
        long[] bonds = description.bonds();
        for (int end = 0; end < bonds.length; end++) {
            sendEdge(toKeeper(exchange, description, bonds[end]), bonds[end], bonds[end ^ 1], BOND, 0);
        }
        double[] pairs = description.pairs();
        for (int at = 0; at < pairs.length; at += Description.PAIR) {
            for (int end = 0; end < 2; end++) {
                long index = (long) pairs[at + end];
                sendEdge(toKeeper(exchange, description, index), index, (long) pairs[at + 1 - end], pairs, at + 2);
            }
        }
        String problem = null;
        for (Message message : exchange.deliver().values()) {
            while (problem == null && message.hasNext()) {
                long index = (long) message.next();
                if (kept.find(index) == IndexMap.ABSENT) {
                    problem = AtomSource.unknown(index) + ", which a bond or a scaled pair names";
                } else {
                    kept.addEdge(kept.find(index), message);
                }
            }
        }
        ranks.refuse(problem);
    }

    private static void sendEdge(@Nullable Message message, long index, long other, double[] scales, int at) {
        if (message != null) {
            message.put((double) index);
            AtomRecords.putEdge(message, other, scales, at);
        }
    }

    @Override
    public long atoms() {
        return atoms;
    }

    @Override
    public long indexLimit() {
        return indexLimit;
    }

    @Override
    public InputException error(long index, String cause) {
        return new InputException(name(index) + " " + cause);
    }

    static String name(long index) {
        return "the atom with index " + index;
    }

    @Override
    public Fragment describe(Cell cell, long[] indices, Table positions) {
        keepPositions(indices, positions);
        BondedSurroundings surroundings = new BondedSurroundings(indices.length);
        for (long[] wanted = indices; ranks.any(wanted.length > 0); wanted = surroundings.missing()) {
            fetch(wanted, surroundings.records());
        }
        boolean warn = !described;
        described = true;
        return ranks.agree(() -> new GatheredFragment(surroundings.records(), indices.length, warn)
                .assemble(cell, kind, polarizable, factors));
    }

    /** The bonds' images follow from where the atoms are now. */
    private void keepPositions(long[] indices, Table positions) {
        SparseExchange exchange = new SparseExchange(ranks);
        for (int row = 0; row < indices.length; row++) {
            Message message = exchange.to(keeper(indices[row]));
            message.put((double) indices[row]);
            message.putRow(positions, row);
        }
        for (Message message : exchange.deliver().values()) {
            while (message.hasNext()) {
                int row = kept.find((long) message.next());
                for (int axis = 0; axis < 3; axis++) {
                    double value = message.next();
                    if (row != IndexMap.ABSENT) {
                        kept.set(row, AtomRecords.POSITION + axis, value);
                    }
                }
            }
        }
    }

    /** Adds the records of some atoms, in their order. */
    private void fetch(long[] indices, AtomRecords records) {
        long[] unknown = {-1};
        LongFunction<Message> replies =
                SparseExchange.lookUp(ranks, Arrays.stream(indices), this::keeper, (reply, index) -> {
                    if (kept.find(index) == IndexMap.ABSENT) {
                        unknown[0] = index;
                    } else {
                        kept.write(kept.find(index), reply);
                    }
                });
        ranks.refuse(unknown[0] < 0 ? null : AtomSource.unknown(unknown[0]));
        for (long index : indices) {
            records.read(replies.apply(index));
        }
    }
}
