package org.ankh.fft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.domain.Block;
import org.ankh.domain.Grid;
import org.ankh.domain.Subdomain;
import org.ankh.interpolation.Deformation;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.ankh.parallel.Team;

/**
 * The hybrid method's part of the far field: ANKH-FFT with an open boundary inside each of a rank's {@link Block}s. The
 * FMM calls it after M2L, whose lists leave out the pairs inside a block.
 */
public final class BlockField {
    private final Team team;
    private final Lattice edges;
    private final PairLaw law;
    private final Expansion expansion;
    private final Map<Grid, GridOperator> operators = new HashMap<>();
    private int[] slots = new int[0];

    /** For leaves with these edges. */
    public BlockField(Team team, Lattice edges, PairLaw law, Expansion expansion) {
        this.team = team;
        this.edges = edges;
        this.law = law.withoutImages();
        this.expansion = expansion;
    }

    /** Adds every block's energy to the tally, and unless only that is wanted, its potential to {@code locals}. */
    public void apply(
            Subdomain subdomain,
            RealArray charges,
            Output output,
            Deformation deformation,
            RealArray locals,
            Tally tally) {
        List<Block> blocks = subdomain.tree().blocks();
        long leaves = 0;
        for (Block block : blocks) {
            Grid box = block.box();
            slots = slots.length < box.cells() ? new int[(int) box.cells()] : slots;
            for (int i = 0; i < box.cells(); i++) {
                slots[i] = subdomain
                        .leaves()
                        .find(block.key(i / (box.ny() * box.nz()), i / box.nz() % box.ny(), i % box.nz()));
            }
            operators
                    .computeIfAbsent(box, size -> new GridOperator(size, edges, 1, 1, law, expansion, team.workers()))
                    .apply(charges, slots, output, deformation, locals, tally);
            leaves += block.leaves();
        }
        team.profile().count(Work.FFT_LEAVES, leaves);
        team.profile().count(Work.FFT_BLOCKS, blocks.size());
        team.profile().lap(Phase.FFT);
    }

    /** The memory that the operators built so far take for one shape of the cell. */
    public long operatorBytes() {
        return operators.values().stream().mapToLong(GridOperator::bytes).sum();
    }
}
