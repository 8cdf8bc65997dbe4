package org.ankh.fft;

import java.util.Arrays;
import org.ankh.domain.FarField;
import org.ankh.domain.Leaves;
import org.ankh.domain.Shape;
import org.ankh.domain.Subdomain;
import org.ankh.interpolation.Deformation;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Tag;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * The far field of the fft method: one {@link GridOperator} over all leaves, which the ranks share. Each rank
 * transforms its own leaves along z, with zeros for the rest of their columns, and sends each plane of frequencies to
 * the rank that convolves it. The transform is linear, so the receiver adds what it gets. The potentials come back the
 * same way.
 */
public final class LeafField implements FarField {
    private final Team team;
    private final Ranks ranks;
    private final GridOperator operator;
    private final PlaneOwners shares;
    private final Message message = new Message();

    /** For each rank, the columns that it sent in this pass. Only a rank with planes has any. */
    private final int[][] senders;

    private FrequencyPlanes[] sets = new FrequencyPlanes[0];
    private int setCount;
    private Output output = Output.ENERGY;
    private @Nullable Leaves leaves;
    private LeafColumns own = new LeafColumns(new int[0], new int[0]);

    /** For a grid whose leaves have these edges. */
    public LeafField(Team team, Shape shape, Lattice edges, PairLaw law, Expansion expansion) {
        this.team = team;
        ranks = team.ranks();
        operator = new GridOperator(shape.grid(), edges, 1, shape.reach(), law, expansion, team.workers());
        shares = shares(ranks.size());
        senders = new int[ranks.rank() < shares.owners() ? ranks.size() : 0][0];
    }

    /** How some number of ranks would share this transform. */
    public PlaneOwners shares(int rankCount) {
        return operator.shares(rankCount);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void begin(Subdomain subdomain, Deformation deformation, RealArray[] charges, Output wanted) {
        output = wanted;
        setCount = charges.length;
        if (subdomain.leaves() != leaves) {
            leaves = subdomain.leaves();
            own = LeafColumns.of(leaves);
        }
        while (sets.length < setCount) {
            sets = Arrays.copyOf(sets, sets.length + 1);
            sets[sets.length - 1] = operator.planes(shares.first(ranks.rank()), shares.first(ranks.rank() + 1));
        }
        for (int set = 0; set < setCount; set++) {
            sets[set].open(own.columns(), own.slots());
            operator.forward(charges[set], sets[set]);
        }
        team.profile().count(Work.FFT_LEAVES, subdomain.leaves().own());
        team.profile().count(Work.FFT_BLOCKS, 1);
        team.profile().lap(Phase.FFT);
        for (int owner = 0; owner < shares.owners(); owner++) {
            if (owner != ranks.rank()) {
                sendColumns(owner);
            }
        }
        team.profile().lap(Phase.EXCHANGE);
    }

    @Override
    public void finish(Deformation deformation, RealArray[] locals, Tally tally) {
        for (int sender = 0; sender < senders.length; sender++) {
            if (sender != ranks.rank()) {
                addColumns(sender);
            }
        }
        team.profile().lap(Phase.EXCHANGE);
        for (int set = 0; set < setCount; set++) {
            operator.convolve(sets[set], output, deformation, tally);
        }
        team.profile().lap(Phase.FFT);
        if (output == Output.ENERGY) {
            return;
        }
        for (int sender = 0; sender < senders.length; sender++) {
            if (senders[sender].length > 0) {
                ranks.send(sender, Tag.PLANE_RESULTS, pack(ranks.rank(), senders[sender], message.clear()));
            }
        }
        for (int owner = 0; owner < shares.owners() && own.columns().length > 0; owner++) {
            if (owner != ranks.rank()) {
                ranks.receive(owner, Tag.PLANE_RESULTS, message);
                unpack(owner, own.columns(), 0);
            }
        }
        team.profile().lap(Phase.EXCHANGE);
        for (int set = 0; set < setCount; set++) {
            operator.inverse(sets[set], deformation, locals[set], false);
        }
        team.profile().lap(Phase.FFT);
    }

    @Override
    public long operatorBytes() {
        return operator.bytes();
    }

    /** The message has the number of columns, their places, and their values. */
    private void sendColumns(int owner) {
        message.clear().put(own.columns().length);
        for (int column : own.columns()) {
            message.put(column);
        }
        ranks.send(owner, Tag.PLANES, pack(owner, own.columns(), message));
    }

    private void addColumns(int sender) {
        int count = ranks.receive(sender, Tag.PLANES, message).nextInt();
        int[] columns = senders[sender].length == count ? senders[sender] : new int[count];
        Arrays.setAll(columns, i -> message.nextInt());
        senders[sender] = columns;
        unpack(ranks.rank(), columns, 1 + count);
    }

    /** Appends some columns of one rank's planes, as [set][plane][column]. */
    private Message pack(int owner, int[] columns, Message values) {
        for (int set = 0; set < setCount; set++) {
            FrequencyPlanes planes = sets[set];
            for (int kz = shares.first(owner); kz < shares.first(owner + 1); kz++) {
                int to = values.extend(columns.length * shares.values());
                for (int part = 0; part < 2 * columns.length; part++, to += shares.values() / 2) {
                    planes.plane(kz).pack(planes.at(kz, columns, part), operator.travelling, values.values(), to);
                }
            }
        }
        return values;
    }

    /**
     * Reads what {@link #pack} wrote. Charges are added to the planes that this rank convolves; potentials overwrite
     * its columns of the other planes.
     */
    private void unpack(int owner, int[] columns, int start) {
        for (int set = 0, from = start; set < setCount; set++) {
            FrequencyPlanes planes = sets[set];
            for (int kz = shares.first(owner); kz < shares.first(owner + 1); kz++) {
                planes.plane(kz).fill(0, owner == ranks.rank() ? 0 : columns.length * planes.row, 0);
                for (int part = 0; part < 2 * columns.length; part++, from += shares.values() / 2) {
                    planes.plane(kz)
                            .addPacked(planes.at(kz, columns, part), operator.travelling, message.values(), from);
                }
            }
        }
    }
}
