package org.ankh.io.share;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;
import org.ankh.forcefield.description.IndexMap;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/** A rank's range of the first frame. Together the ranks cut excerpts for any atoms from these. */
public final class KeptAtoms {
    private final Ranks ranks;
    private final AtomRange range;
    private final AtomRows rows;
    private final Recipe recipe;
    private final Cell cell;
    private final Table positions;
    private final SystemFacts facts;

    /** The links of the rows lead to atoms of the file. */
    public KeptAtoms(Ranks ranks, AtomRange range, AtomRows rows, Recipe recipe, Cell cell, Table positions) {
        this.ranks = ranks;
        this.range = range;
        this.rows = rows;
        this.recipe = recipe;
        this.cell = cell;
        this.positions = positions;
        facts = new SystemFacts(ranks);
    }

    /** Some distinct atoms with all that their topology depends on. Collective. */
    public Excerpt excerpt(int[] atoms, AtomReporter reporter) {
        Gathering gathering = new Gathering(atoms.length);
        for (int[] wanted = atoms; ranks.any(wanted.length > 0); wanted = gathering.missing()) {
            gathering.fetch(wanted);
        }
        return gathering.finish(reporter);
    }

    /** Rows in the order of their arrival, those that were asked for first. */
    private final class Gathering {
        private final int own;
        private final AtomRows found;
        private final Message places = new Message();
        private final IndexMap rowOf = new IndexMap();
        private final IntQueue open = new IntQueue();
        private int[] atoms = new int[0];
        private byte[] steps = new byte[0];

        Gathering(int own) {
            this.own = own;
            found = rows.like(own);
        }

        void fetch(int[] wanted) {
            LongFunction<Message> replies =
                    SparseExchange.lookUp(ranks, Arrays.stream(wanted).asLongStream(), range::keeper, (reply, atom) -> {
                        rows.write((int) atom - range.first(), reply);
                        reply.putRow(positions, (int) atom - range.first());
                    });
            atoms = Arrays.copyOf(atoms, atoms.length + wanted.length);
            for (int atom : wanted) {
                Message reply = replies.apply(atom);
                int row = found.read(reply);
                int at = places.extend(3);
                reply.next(places.values(), at, 3);
                atoms[row] = atom;
                rowOf.putIfAbsent(atom, row);
            }
        }

        /** The atoms to fetch next. */
        int[] missing() {
            IntQueue wanted = new IntQueue();
            int known = steps.length;
            steps = Arrays.copyOf(steps, found.count());
            for (int row = known; row < steps.length; row++) {
                steps[row] = (byte) (row < own ? 0 : recipe.reach());
                if (row < own) {
                    open.add(row);
                    recipe.named(atoms[row], wanted::add);
                }
            }
            IntQueue waiting = new IntQueue();
            while (!open.isEmpty()) {
                int row = open.remove();
                if (!follow(row, wanted)) {
                    waiting.add(row);
                }
            }
            while (!waiting.isEmpty()) {
                open.add(waiting.remove());
            }
            return wanted.stream()
                    .filter(atom -> rowOf.get(atom) == IndexMap.ABSENT)
                    .sorted()
                    .distinct()
                    .toArray();
        }

        /** Returns whether all atoms that a row is linked to are here. */
        private boolean follow(int row, IntQueue wanted) {
            boolean complete = true;
            for (int link = found.start(row); link < found.end(row); link++) {
                int other = rowOf.get(found.target(link));
                if (other == IndexMap.ABSENT) {
                    wanted.add(found.target(link));
                    complete = false;
                } else if (steps[row] < steps[other]) {
                    int reached = steps[row] + recipe.steps(found, row, other);
                    if (reached < steps[other]) {
                        steps[other] = (byte) reached;
                        open.add(other);
                    }
                }
            }
            return complete;
        }

        Excerpt finish(AtomReporter reporter) {
            int[] sorted = atoms.clone();
            Arrays.sort(sorted);
            int[] newRows = new int[sorted.length];
            for (int row = 0; row < sorted.length; row++) {
                newRows[rowOf.get(sorted[row])] = row;
            }
            IntUnaryOperator targets = atom -> rowOf.get(atom) == IndexMap.ABSENT ? -1 : newRows[rowOf.get(atom)];
            AtomRows ordered = rows.like(sorted.length);
            Table where = new Table(3, sorted.length);
            BitSet owned = new BitSet();
            for (int row = 0; row < sorted.length; row++) {
                int old = rowOf.get(sorted[row]);
                ordered.copy(found, old, targets);
                owned.set(row, old < own);
                for (int axis = 0; axis < 3; axis++) {
                    where.column(axis)[row] = places.values()[3 * old + axis];
                }
            }
            return new Excerpt(ordered, cell, where, reporter, facts, sorted, owned);
        }
    }

    private static final class IntQueue {
        private int[] values = new int[16];
        private int head;
        private int tail;

        void add(int value) {
            values = tail == values.length ? Arrays.copyOf(values, AtomRows.grown(tail)) : values;
            values[tail++] = value;
        }

        boolean isEmpty() {
            return head == tail;
        }

        int remove() {
            return values[head++];
        }

        IntStream stream() {
            return Arrays.stream(values, head, tail);
        }
    }
}
