package org.ankh.forcefield.polarization;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.IntConsumer;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;

/**
 * Which other ranks need a rank's atoms in each cell of a {@link DampingGrid}, because they have atoms in that cell or
 * beside it. Homes follow no fixed boundaries, so each block of cells has a broker, where the ranks meet.
 */
public final class CellLoans {
    /** About this many atoms of a liquid share a cell. */
    private static final int ATOMS_PER_CELL = 4;

    private final CellSet occupied;

    /** For each occupied block. */
    private final List<List<Loan>> loans = new ArrayList<>();

    private final BitSet borrowers = new BitSet();
    private final BitSet lenders = new BitSet();

    private record Loan(int borrower, long cells) {}

    /** What a rank has told the broker of a block. */
    private record Claim(int rank, long occupied, long wanted) {}

    /** From the cells that hold this rank's atoms, and the number of atoms of all ranks. One collective. */
    public CellLoans(Ranks ranks, DampingGrid grid, CellSet occupied, long atoms) {
        this.occupied = occupied;
        for (int block = 0; block < occupied.size(); block++) {
            loans.add(new ArrayList<>());
        }
        announce(ranks, occupied.grown(grid.grid()), atoms)
                .ask(CellLoans::answer)
                .values()
                .forEach(this::read);
    }

    /** A broker's part of space is about as large as a rank's, so that each rank deals with few others. */
    private SparseExchange announce(Ranks ranks, CellSet wanted, long atoms) {
        long blocksPerRank = (atoms / ranks.size() / ATOMS_PER_CELL) >> CellSet.BLOCK_BITS;
        int sharedBits = Long.SIZE - 1 - Long.numberOfLeadingZeros(Math.max(1, blocksPerRank));
        SparseExchange claims = new SparseExchange(ranks);
        for (int index = 0; index < wanted.size(); index++) {
            long block = wanted.block(index);
            long hash = ((block >> sharedBits) * 0x9E3779B97F4A7C15L) >>> 33;
            Message message = claims.to((int) (hash % ranks.size()));
            message.putLong(block);
            message.putLong(occupied.mask(occupied.find(block)));
            message.putLong(wanted.mask(index));
        }
        return claims;
    }

    /**
     * Replaces each rank's claims with its reply. Of two ranks that meet in a block, each learns what it lends the
     * other, and whether it borrows.
     */
    private static void answer(SortedMap<Integer, Message> messages) {
        Map<Long, List<Claim>> byBlock = new HashMap<>();
        for (Map.Entry<Integer, Message> from : messages.entrySet()) {
            for (Message message = from.setValue(new Message()); message.hasNext(); ) {
                long block = message.nextLong();
                Claim claim = new Claim(from.getKey(), message.nextLong(), message.nextLong());
                List<Claim> earlier = byBlock.computeIfAbsent(block, absent -> new ArrayList<>());
                for (Claim other : earlier) {
                    tell(messages, block, claim, other);
                    tell(messages, block, other, claim);
                }
                earlier.add(claim);
            }
        }
    }

    private static void tell(Map<Integer, Message> answers, long block, Claim own, Claim other) {
        long lent = own.occupied() & other.wanted();
        boolean borrows = (other.occupied() & own.wanted()) != 0;
        if (lent != 0 || borrows) {
            Message answer = Objects.requireNonNull(answers.get(own.rank()));
            answer.putLong(block);
            answer.put(other.rank());
            answer.putLong(lent);
            answer.put(borrows ? 1 : 0);
        }
    }

    private void read(Message answer) {
        while (answer.hasNext()) {
            long block = answer.nextLong();
            Loan loan = new Loan(answer.nextInt(), answer.nextLong());
            if (loan.cells() != 0) {
                loans.get(occupied.find(block)).add(loan);
                borrowers.set(loan.borrower());
            }
            if (answer.next() > 0) {
                lenders.set(loan.borrower());
            }
        }
    }

    /** The ranks that need any of this rank's atoms, ascending. */
    public int[] borrowers() {
        return borrowers.stream().toArray();
    }

    /** The ranks that have any atoms for this one, ascending. */
    int[] lenders() {
        return lenders.stream().toArray();
    }

    /** Names each rank that needs this rank's atoms in one of its occupied cells. */
    public void forBorrowers(long cell, IntConsumer action) {
        List<Loan> ofBlock = loans.get(occupied.find(cell >> CellSet.BLOCK_BITS));
        for (int i = 0; i < ofBlock.size(); i++) {
            if ((ofBlock.get(i).cells() & CellSet.bit(cell)) != 0) {
                action.accept(ofBlock.get(i).borrower());
            }
        }
    }
}
