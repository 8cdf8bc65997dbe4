package org.ankh.forcefield.description;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongToIntFunction;
import org.ankh.domain.KeyIndex;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.SparseExchange;

/**
 * Fetches some atoms from the ranks that store them, and then their bonded surroundings, one shell in each round.
 * {@link StoredAtoms} drives it. Rows are in the order of their arrival.
 */
final class SubsystemFetch {
    private final StoredAtoms kept;
    private final int own;
    private final AtomRows found;
    private final Table places = new Table(3, 0);
    private final IndexMap rowOf = new IndexMap();
    private final Deque<Integer> open = new ArrayDeque<>();
    private long[] atoms = new long[0];

    /**
     * For each row, how many of the recipe's steps it is from the nearest atom that was asked for, up to the recipe's
     * reach.
     */
    private byte[] steps = new byte[0];

    /** The first {@code own} atoms to be fetched are those that were asked for. */
    SubsystemFetch(StoredAtoms kept, int own) {
        this.kept = kept;
        this.own = own;
        found = kept.rows().like(own);
    }

    /** Collective. */
    void fetch(long[] wanted) {
        long[] unknown = {-1};
        LongFunction<Message> replies = SparseExchange.lookUp(
                kept.ranks(), Arrays.stream(wanted), kept.storage()::storingRank, (reply, atom) -> {
                    int row = kept.storage().row(atom);
                    if (row == IndexMap.ABSENT) {
                        unknown[0] = atom;
                    } else {
                        kept.rows().write(row, reply);
                        reply.putRow(kept.positions(), row);
                    }
                });
        kept.ranks().refuse(unknown[0] < 0 ? null : AtomSource.unknown(unknown[0]));
        atoms = Arrays.copyOf(atoms, atoms.length + wanted.length);
        places.resize(3, atoms.length);
        for (long atom : wanted) {
            int row = found.read(replies.apply(atom));
            replies.apply(atom).nextRow(places, row);
            atoms[row] = atom;
            rowOf.putIfAbsent(atom, row);
        }
    }

    /** The atoms to fetch next. */
    long[] missing() {
        KeyIndex wanted = new KeyIndex();
        LongConsumer want = atom -> {
            if (rowOf.get(atom) == IndexMap.ABSENT) {
                wanted.add(atom);
            }
        };
        int known = steps.length;
        steps = Arrays.copyOf(steps, found.count());
        Arrays.fill(
                steps, Math.max(known, own), steps.length, (byte) kept.recipe().reach());
        for (int row = known; row < own; row++) {
            open.add(row);
            kept.recipe().named(found, row, atoms[row], want);
        }
        List<Integer> waiting = new ArrayList<>();
        while (!open.isEmpty()) {
            int row = open.remove();
            if (!follow(row, want)) {
                waiting.add(row);
            }
        }
        open.addAll(waiting);
        return wanted.sorted();
    }

    /** Returns whether all atoms that a row is linked to are here. */
    private boolean follow(int row, LongConsumer want) {
        boolean complete = true;
        for (int link = found.start(row); link < found.end(row); link++) {
            int other = rowOf.get(found.index(link));
            if (other == IndexMap.ABSENT) {
                want.accept(found.index(link));
                complete = false;
            } else if (steps[row] < steps[other]) {
                int reached = steps[row] + kept.recipe().steps(found, row, link, other);
                if (reached < steps[other]) {
                    steps[other] = (byte) reached;
                    open.add(other);
                }
            }
        }
        return complete;
    }

    Subsystem finish(AtomReporter reporter) {
        long[] sorted = Arrays.stream(atoms).sorted().toArray();
        int[] order = Arrays.stream(sorted).mapToInt(rowOf::get).toArray();
        int[] newRows = new int[order.length];
        BitSet owned = new BitSet();
        for (int row = 0; row < order.length; row++) {
            newRows[order[row]] = row;
            owned.set(row, order[row] < own);
        }
        LongToIntFunction targets = atom -> rowOf.get(atom) == IndexMap.ABSENT ? -1 : newRows[rowOf.get(atom)];
        Table positions = new Table().gather(places, 3, order);
        return new Subsystem(
                found.select(order, targets), kept.cell(), positions, reporter, kept.facts(), sorted, owned);
    }
}
