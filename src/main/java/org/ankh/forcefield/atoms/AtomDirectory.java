package org.ankh.forcefield.atoms;

import java.util.Arrays;
import java.util.Map;
import java.util.function.LongFunction;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.IndexMap;
import org.ankh.model.InputException;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;

/**
 * Tells {@link LocalAtoms} the home rank of any atom, without any rank knowing them all: each rank records the homes
 * for one range of the atoms' indices. All calls are collective.
 */
final class AtomDirectory {
    private final Ranks ranks;
    private final long indexLimit;
    private final IndexMap homes = new IndexMap();

    /** Registers each rank's home atoms, and refuses them unless every atom of the system has exactly one home. */
    AtomDirectory(Ranks ranks, AtomSource source, long[] own) {
        this.ranks = ranks;
        indexLimit = source.indexLimit();
        SparseExchange exchange = new SparseExchange(ranks);
        for (long index : own) {
            exchange.to(storingRank(index)).put((double) index);
        }
        String problem = null;
        for (Map.Entry<Integer, Message> from : exchange.deliver().entrySet()) {
            for (long index : from.getValue().numbers().toArray()) {
                if (index >= indexLimit) {
                    problem = AtomSource.unknown(index);
                } else if (homes.putIfAbsent(index, from.getKey()) != IndexMap.ABSENT) {
                    problem = twice(index);
                }
            }
        }
        ranks.refuse(problem);
        long passed = (long) ranks.sum(own.length);
        if (passed != source.atoms()) {
            throw new InputException(
                    "the force field has " + source.atoms() + " atoms, but " + passed + " were passed");
        }
    }

    static String twice(long index) {
        return "the atom with index " + index + " is passed twice: each must come from one rank, once";
    }

    private int storingRank(long index) {
        return AtomSource.storingRank(index, indexLimit, ranks.size());
    }

    /** The home ranks of the atoms with these indices. */
    int[] homes(long[] indices) {
        LongFunction<Message> replies = SparseExchange.lookUp(
                ranks, Arrays.stream(indices), this::storingRank, (reply, index) -> reply.put(homes.get(index)));
        int[] found = new int[indices.length];
        String problem = null;
        for (int i = 0; i < found.length; i++) {
            found[i] = replies.apply(indices[i]).nextInt();
            problem = found[i] == IndexMap.ABSENT ? AtomSource.unknown(indices[i]) : problem;
        }
        ranks.refuse(problem);
        return found;
    }
}
