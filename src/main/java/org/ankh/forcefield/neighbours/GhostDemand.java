package org.ankh.forcefield.neighbours;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.IntConsumer;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;

/**
 * Which other ranks may need a rank's atoms in each cell of a {@link GhostGrid} as ghosts, because those ranks have
 * atoms nearby. Atoms keep their home rank while they drift, so no rank can tell that from the subdomains alone.
 * Instead each block of cells is assigned to one rank, its <em>broker</em>. Every rank reports to the broker which
 * cells of the block it occupies and which it wants, and the broker replies with who must send what to whom.
 */
public final class GhostDemand {
    private final CellSet occupied;

    /** For each block in which this rank has atoms, the cells that other ranks want. */
    private final List<List<Need>> needs = new ArrayList<>();

    private final BitSet receivers = new BitSet();
    private final BitSet senders = new BitSet();

    private record Need(int receiver, long cells) {}

    /** What a rank has told the broker of a block. */
    private record Report(int rank, long occupied, long wanted) {}

    /** From the cells that hold this rank's atoms, and the number of atoms of all ranks. One collective. */
    public GhostDemand(Ranks ranks, GhostGrid grid, CellSet occupied, long atoms) {
        this.occupied = occupied;
        for (int block = 0; block < occupied.size(); block++) {
            needs.add(new ArrayList<>());
        }
        announce(ranks, grid.surroundings(occupied), atoms / grid.atomsPerCell())
                .ask(GhostDemand::answer)
                .values()
                .forEach(this::read);
    }

    /** A broker's part of space is about as large as a rank's, so that each rank deals with few others. */
    private SparseExchange announce(Ranks ranks, CellSet wanted, long cells) {
        long blocksPerRank = (cells / ranks.size()) >> CellSet.BLOCK_BITS;
        int sharedBits = Long.SIZE - 1 - Long.numberOfLeadingZeros(Math.max(1, blocksPerRank));
        SparseExchange reports = new SparseExchange(ranks);
        for (int index = 0; index < wanted.size(); index++) {
            long block = wanted.block(index);
            long hash = ((block >> sharedBits) * 0x9E3779B97F4A7C15L) >>> 33;
            Message message = reports.to((int) (hash % ranks.size()));
            message.putLong(block);
            message.putLong(occupied.mask(occupied.find(block)));
            message.putLong(wanted.mask(index));
        }
        return reports;
    }

    /**
     * Replaces each rank's reports with its reply. Of two ranks that meet in a block, each learns which cells
     * it sends to the other, and whether it receives any.
     */
    private static void answer(SortedMap<Integer, Message> messages) {
        Map<Long, List<Report>> byBlock = new HashMap<>();
        for (Map.Entry<Integer, Message> from : messages.entrySet()) {
            for (Message message = from.setValue(new Message()); message.hasNext(); ) {
                long block = message.nextLong();
                Report report = new Report(from.getKey(), message.nextLong(), message.nextLong());
                List<Report> earlier = byBlock.computeIfAbsent(block, absent -> new ArrayList<>());
                for (Report other : earlier) {
                    tell(messages, block, report, other);
                    tell(messages, block, other, report);
                }
                earlier.add(report);
            }
        }
    }

    private static void tell(Map<Integer, Message> answers, long block, Report own, Report other) {
        long sent = own.occupied() & other.wanted();
        boolean receives = (other.occupied() & own.wanted()) != 0;
        if (sent != 0 || receives) {
            Message answer = Objects.requireNonNull(answers.get(own.rank()));
            answer.putLong(block);
            answer.put(other.rank());
            answer.putLong(sent);
            answer.put(receives ? 1 : 0);
        }
    }

    private void read(Message answer) {
        while (answer.hasNext()) {
            long block = answer.nextLong();
            Need need = new Need(answer.nextInt(), answer.nextLong());
            if (need.cells() != 0) {
                needs.get(occupied.find(block)).add(need);
                receivers.set(need.receiver());
            }
            if (answer.next() > 0) {
                senders.set(need.receiver());
            }
        }
    }

    /** The ranks that need any of this rank's atoms, ascending. */
    public int[] receivers() {
        return receivers.stream().toArray();
    }

    /** The ranks that have any atoms for this one, ascending. */
    public int[] senders() {
        return senders.stream().toArray();
    }

    /** Names each rank that needs this rank's atoms in one of its occupied cells. */
    public void forReceivers(long cell, IntConsumer action) {
        List<Need> ofBlock = needs.get(occupied.find(cell >> CellSet.BLOCK_BITS));
        for (int i = 0; i < ofBlock.size(); i++) {
            if ((ofBlock.get(i).cells() & CellSet.bit(cell)) != 0) {
                action.accept(ofBlock.get(i).receiver());
            }
        }
    }
}
