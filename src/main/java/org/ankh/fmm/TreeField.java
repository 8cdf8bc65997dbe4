package org.ankh.fmm;

import static org.ankh.kernel.M2lKernel.ROWS;

import java.util.Arrays;
import java.util.List;
import org.ankh.domain.EssentialTree;
import org.ankh.domain.ExchangePattern;
import org.ankh.domain.FarField;
import org.ankh.domain.Octree;
import org.ankh.domain.Shape;
import org.ankh.domain.Subdomain;
import org.ankh.fft.BlockField;
import org.ankh.fft.Expansion;
import org.ankh.fft.PairLaw;
import org.ankh.fft.RootField;
import org.ankh.interpolation.Deformation;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.Matrix;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * The far field of the fmm and hybrid methods. M2M carries the modified charges up to the roots, which a {@link
 * RootField} joins. On every level below the roots, M2L joins the cells that do not touch but whose parents do. L2L
 * then carries the potentials down to the leaves. Two sets of moments travel in the same messages.
 */
public final class TreeField implements FarField {
    private static final int PARENTS_PER_ITEM = 8;
    private static final int CELLS_PER_ITEM = 64;

    private final Team team;
    private final boolean scaleFree;
    private final Expansion expansion;
    private final RootField roots;
    private final BlockField blocks;
    private final M2lOperators[] levels;
    private final List<LevelTransfer> transfers;
    private final List<M2l> m2l;
    private final Tally translated = new Tally();

    /** The arithmetic of the compressed multipoles. */
    private final Arithmetic arithmetic;

    /** The length of a compressed multipole in a message. Its padding in memory depends on the processor. */
    private final int travelling;

    private final int stride;

    /** For each of two sets of moments, a row of zeros for empty cells, and then each slot's compressed multipole. */
    private final RealArray[] multipoles = new RealArray[2];

    private RealArray[] charges = new RealArray[0];
    private Output output = Output.ENERGY;
    private @Nullable Subdomain subdomain;

    /** For leaves with these edges. Collective. */
    public TreeField(Team team, Shape shape, Lattice edges, PairLaw law, Expansion expansion, double compression) {
        this.team = team;
        this.expansion = expansion;
        scaleFree = law.scaleFree();
        roots = new RootField(team, shape, edges, law, expansion);
        blocks = new BlockField(team, edges, law, expansion);
        levels = new M2lOperators[shape.depth()];
        for (int height = 0; height < levels.length; height++) {
            double side = 1 << height;
            levels[height] = height > 0 && scaleFree
                    ? levels[0]
                    : new M2lOperators(team, edges.scaled(side, side, side), law, expansion, compression);
        }
        arithmetic = levels[0].arithmetic();
        int patterns =
                Arrays.stream(levels).mapToInt(M2lOperators::patterns).max().orElseThrow();
        travelling = patterns + patterns % 2;
        stride = (patterns + arithmetic.band() - 1) / arithmetic.band() * arithmetic.band();
        Arrays.fill(multipoles, arithmetic.array(0));
        transfers = team.workers().perThread(worker -> new LevelTransfer(expansion));
        m2l = team.workers().perThread(worker -> new M2l(worker, arithmetic, stride));
    }

    /** The number of doubles that carry one cell of an essential tree. */
    public int multipoleWidth() {
        return arithmetic.array(0).packed(travelling);
    }

    @Override
    public void begin(Subdomain current, Deformation deformation, RealArray[] leafCharges, Output wanted) {
        subdomain = current;
        charges = leafCharges;
        output = wanted;
        EssentialTree tree = current.tree();
        for (int set = 0; set < charges.length; set++) {
            if (multipoles[set].length() <= (long) tree.slots() * stride) {
                multipoles[set] = arithmetic.array(Math.multiplyExact(tree.slots() + 1, stride));
            }
        }
        for (int height = 0; height < levels.length; height++) {
            levels[height].deform(deformation);
            ascend(tree.octree(), height);
        }
        tree.links(output == Output.ENERGY).post(usedSets(multipoles), stride, stride, travelling);
        team.profile().lap(Phase.EXCHANGE);
        roots.begin(current, deformation, charges, output);
    }

    private RealArray[] usedSets(RealArray[] arrays) {
        return Arrays.copyOf(arrays, charges.length);
    }

    /** One set's compressed multipoles, with a row for each slot from −1 on. */
    private Matrix multipoles(int set) {
        return new Matrix(multipoles[set], stride, stride);
    }

    /** Compresses the children of this rank's parents on one level, and forms the parents by M2M. */
    private void ascend(Octree octree, int height) {
        octree.upward(height).post(charges, 0, expansion.stride(), expansion.travelling());
        compress(height, octree.firstChild(height), octree.end(height));
        team.profile().lap(Phase.UPWARD);
        octree.upward(height).collect(charges, 0, expansion.stride(), expansion.travelling());
        team.profile().lap(Phase.EXCHANGE);
        int parents = octree.first(height + 1);
        compress(height, octree.end(height), parents);
        team.workers().forRanges(octree.end(height + 1) - parents, PARENTS_PER_ITEM, (worker, from, to) -> {
            for (int slot = parents + from; slot < parents + to; slot++) {
                for (RealArray set : charges) {
                    transfers.get(worker).m2m(octree, height + 1, slot, set);
                }
            }
        });
        team.profile().lap(Phase.UPWARD);
    }

    private void compress(int height, int first, int end) {
        team.workers().forRanges(end - first, CELLS_PER_ITEM, (worker, from, to) -> {
            for (int set = 0; set < charges.length; set++) {
                levels[height].compressor(worker).compress(first + from, first + to, charges[set], multipoles(set));
            }
        });
    }

    @Override
    public void finish(Deformation deformation, RealArray[] locals, Tally tally) {
        Subdomain current = subdomain;
        if (current == null) {
            throw new IllegalStateException("no pass has begun");
        }
        roots.finish(deformation, locals, tally);
        ExchangePattern essential = current.tree().links(output == Output.ENERGY);
        essential.collect(usedSets(multipoles), stride, stride, travelling);
        team.profile().count(Work.ESSENTIAL_CELLS, essential.cellsReceived());
        team.profile().lap(Phase.EXCHANGE);
        for (int set = 0; set < charges.length; set++) {
            M2l.Operands operands = new M2l.Operands(charges[set], multipoles(set), locals[set]);
            translate(current.tree(), operands, deformation, tally);
            blocks.apply(current, charges[set], output, deformation, locals[set], tally);
        }
        for (int height = levels.length - 1; height >= 0 && output != Output.ENERGY; height--) {
            descend(current.tree().octree(), height, usedSets(locals));
        }
    }

    @Override
    public long operatorBytes() {
        long m2lBytes =
                Arrays.stream(levels).distinct().mapToLong(M2lOperators::bytes).sum();
        return m2lBytes + roots.operatorBytes() + blocks.operatorBytes();
    }

    /** M2L on all levels, for one set of moments. */
    private void translate(EssentialTree tree, M2l.Operands operands, Deformation deformation, Tally tally) {
        translated.clear();
        for (int height = 0; height < levels.length; height++) {
            double factor = scaleFree ? deformation.scale() / (1 << height) : deformation.scale();
            List<FoldedStencil> stencils = levels[height].stencils(output, deformation);
            M2l.Level level = new M2l.Level(tree, height, levels[height], stencils, output, factor);
            team.workers()
                    .tally(
                            tree.families(height),
                            ROWS,
                            translated,
                            (worker, from, to, part) -> m2l.get(worker).run(level, from, to, operands, part));
        }
        tally.addEnergy(translated.energy());
        if (output == Output.FORCES) {
            M2lVirial.finish(translated, deformation.edges(), tally);
        }
        team.profile().count(Work.M2L_PAIRS, tree.pairs(output == Output.ENERGY));
        team.profile().lap(Phase.M2L);
    }

    /** L2L: adds the parents' potentials to their children's, and sends other ranks' children to their owners. */
    private void descend(Octree octree, int height, RealArray[] locals) {
        int parents = octree.first(height + 1);
        team.workers().forRanges(octree.end(height + 1) - parents, PARENTS_PER_ITEM, (worker, from, to) -> {
            for (int slot = parents + from; slot < parents + to; slot++) {
                for (RealArray set : locals) {
                    transfers.get(worker).l2l(octree, height + 1, slot, set);
                }
            }
        });
        team.profile().lap(Phase.DOWNWARD);
        octree.downward(height).post(locals, 0, expansion.stride(), expansion.travelling());
        octree.downward(height).collect(locals, 0, expansion.stride(), expansion.travelling());
        team.profile().lap(Phase.EXCHANGE);
    }
}
