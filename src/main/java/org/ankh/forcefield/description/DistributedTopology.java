package org.ankh.forcefield.description;

import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A force field of which no rank has more than a share. Each atom's row lies with its keeper. A rank fetches those
 * of the atoms that it computes, and then their bonded surroundings as far as any scale can reach.
 */
public final class DistributedTopology implements AtomSource, Keepers, AtomReporter {
    private final Ranks ranks;
    private final AtomRows kept = new AtomRows(Description.COLUMNS, ArrayRecipe.BOND.length, 0);
    private final IndexMap rows = new IndexMap();
    private final long atoms;
    private final long indexLimit;
    private final Recipe recipe;
    private boolean described;

    /** Takes each rank's description to the keepers. Collective. */
    public DistributedTopology(Ranks ranks, Description description) {
        this.ranks = ranks;
        Table table = description.atoms();
        Table moments = table.view(0, Moments.QUADRUPOLES.columns());
        double[] largest = {PermanentTerm.order(moments).ordinal(), -1, 0};
        for (int row = 0; row < table.rows(); row++) {
            largest[1] = Math.max(largest[1], table.column(Description.INDEX)[row]);
            largest[2] = Math.max(largest[2], table.column(AtomParameters.POLARIZABILITY)[row]);
        }
        ranks.max(largest);
        recipe = new ArrayRecipe(Moments.values()[(int) largest[0]], largest[2] > 0, description.factors());
        indexLimit = (long) largest[1] + 1;
        keepAtoms(description);
        keepLinks(description);
        atoms = (long) ranks.sum(kept.count());
    }

    @Override
    public int keeper(long index) {
        return AtomSource.keeper(index, indexLimit, ranks.size());
    }

    @Override
    public int row(long index) {
        return rows.get(index);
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
            if (message != null) {
                message.putRow(table, row);
            }
        }
        String problem = null;
        for (Message message : exchange.deliver().values()) {
            while (message.hasNext()) {
                int row = kept.add(message);
                long index = (long) kept.get(row, Description.INDEX);
                problem =
                        rows.putIfAbsent(index, row) == IndexMap.ABSENT ? problem : name(index) + " is described twice";
            }
        }
        ranks.refuse(problem);
    }

    private void keepLinks(Description description) {
        SparseExchange exchange = new SparseExchange(ranks);
        long[] bonds = description.bonds();
        for (int end = 0; end < bonds.length; end++) {
            sendLink(toKeeper(exchange, description, bonds[end]), bonds[end], bonds[end ^ 1], ArrayRecipe.BOND, 0);
        }
        double[] pairs = description.pairs();
        for (int at = 0; at < pairs.length; at += Description.PAIR) {
            for (int end = 0; end < 2; end++) {
                long index = (long) pairs[at + end];
                sendLink(toKeeper(exchange, description, index), index, (long) pairs[at + 1 - end], pairs, at + 2);
            }
        }
        Message links = new Message();
        exchange.deliver().values().forEach(message -> links.put(message.values(), 0, message.size()));
        String problem = null;
        for (int at = 0; at < links.size() && problem == null; at += Description.PAIR) {
            long index = (long) links.values()[at];
            int row = row(index);
            links.values()[at] = row;
            problem =
                    row != IndexMap.ABSENT ? null : AtomSource.unknown(index) + ", which a bond or a scaled pair names";
        }
        ranks.refuse(problem);
        kept.linkAll(links);
    }

    private static void sendLink(@Nullable Message message, long index, long other, double[] scales, int at) {
        if (message != null) {
            message.put((double) index);
            message.put((double) other);
            message.put(scales, at, ArrayRecipe.BOND.length);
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

    @Override
    public void warn(long index, String cause) {
        if (!described) {
            LoggerFactory.getLogger(DistributedTopology.class).warn("{} {}", name(index), cause);
        }
    }

    @Override
    public String name(long index) {
        return "the atom with index " + index;
    }

    @Override
    public Fragment describe(Cell cell, long[] indices, Table positions) {
        Table places = keepPositions(indices, positions);
        Fragment fragment =
                new KeptAtoms(ranks, this, kept, recipe, cell, places, new SystemFacts(ranks)).describe(indices, this);
        described = true;
        return fragment;
    }

    /** The bonds' images follow from where the atoms are now. */
    private Table keepPositions(long[] indices, Table positions) {
        SparseExchange exchange = new SparseExchange(ranks);
        for (int row = 0; row < indices.length; row++) {
            Message message = exchange.to(keeper(indices[row]));
            message.put((double) indices[row]);
            message.putRow(positions, row);
        }
        // The last row takes the atoms that are not described, which are refused later.
        Table places = new Table(3, kept.count() + 1);
        for (Message message : exchange.deliver().values()) {
            while (message.hasNext()) {
                int row = row((long) message.next());
                message.nextRow(places, row == IndexMap.ABSENT ? kept.count() : row);
            }
        }
        return places;
    }
}
