package org.ankh.fmm;

import static org.ankh.kernel.M2lKernel.ROWS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.comm.Team;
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
import org.ankh.kernel.CompressedMultipoles;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.jspecify.annotations.Nullable;

/** ANKH-FMM, and with blocks the hybrid method: M2M up to the roots, M2L on every level below them, and L2L down. */
public final class TreeField implements FarField {
    private static final int PARENTS_PER_ITEM = 8;
    private static final int CELLS_PER_ITEM = 64;

    private final Team team;
    private final Lattice edges;
    private final boolean scaleFree;
    private final int cube;
    private final int patterns;
    /** For each of two sets of moments. */
    private final CompressedMultipoles[] multipoles = new CompressedMultipoles[2];

    private final RootField roots;
    private final BlockField blocks;
    private final M2lOperators[] levels;
    private final List<LevelTransfer> transfers;
    private final List<List<M2l>> m2l = new ArrayList<>();
    private final Tally translated = new Tally();
    private double[][] charges = new double[0][];
    private Output output = Output.ENERGY;
    private @Nullable Subdomain subdomain;

    /** For leaves with these edges. Collective. */
    public TreeField(Team team, Shape shape, Lattice edges, PairLaw law, Expansion expansion, double compression) {
        this.team = team;
        this.edges = edges;
        scaleFree = law.scaleFree();
        cube = expansion.basis().cube();
        roots = new RootField(team, shape, edges, law, expansion);
        blocks = new BlockField(team, edges, law, expansion);
        levels = new M2lOperators[shape.depth()];
        for (int height = 0; height < levels.length; height++) {
            double side = 1 << height;
            levels[height] = height > 0 && scaleFree
                    ? levels[0]
                    : new M2lOperators(team, edges.scaled(side, side, side), law, expansion, compression);
        }
        patterns = Arrays.stream(levels).mapToInt(M2lOperators::patterns).max().orElseThrow();
        int band = levels[0].arithmetic().band();
        int stride = (patterns + band - 1) / band * band;
        Arrays.stream(levels).forEach(level -> level.setStride(stride));
        Arrays.setAll(multipoles, set -> new CompressedMultipoles(stride, levels[0].arithmetic()));
        transfers = team.workers()
                .perThread(worker -> new LevelTransfer(expansion.basis(), Dense.create(expansion.vector())));
        for (CompressedMultipoles own : multipoles) {
            m2l.add(team.workers().perThread(worker -> new M2l(worker, expansion, own)));
        }
    }

    /** The values that travel for each cell of an essential tree. The padding depends on the processor, and stays. */
    public int multipoleWidth() {
        return patterns;
    }

    @Override
    public void begin(Subdomain current, double[][] leafCharges, Output wanted) {
        subdomain = current;
        charges = leafCharges;
        output = wanted;
        EssentialTree tree = current.tree();
        for (int set = 0; set < charges.length; set++) {
            CompressedMultipoles own = multipoles[set];
            own.reserve(tree.slots());
            for (int height = 0; height < levels.length; height++) {
                ascend(tree.octree(), height, charges[set], own);
            }
            tree.links(output == Output.ENERGY).post(own.values(), own.at(0), own.stride(), patterns);
            team.profile().lap(Phase.EXCHANGE);
        }
        roots.begin(current, charges, output);
    }

    /** Compresses one level and forms the next. */
    private void ascend(Octree octree, int height, double[] nodes, CompressedMultipoles compressed) {
        octree.upward(height).post(nodes, 0, cube, cube);
        int first = octree.first(height);
        team.workers().forRanges(octree.end(height) - first, CELLS_PER_ITEM, (worker, from, to) -> {
            levels[height]
                    .compressor(worker)
                    .compress(
                            to - from,
                            nodes,
                            (first + from) * cube,
                            compressed.values(),
                            compressed.at(first + from),
                            compressed.stride());
            compressed.changed(first + from, first + to);
        });
        team.profile().lap(Phase.UPWARD);
        octree.upward(height).collect(nodes, 0, cube, cube, false);
        team.profile().lap(Phase.EXCHANGE);
        int parents = octree.first(height + 1);
        team.workers().forRanges(octree.end(height + 1) - parents, PARENTS_PER_ITEM, (worker, from, to) -> {
            for (int slot = parents + from; slot < parents + to; slot++) {
                transfers.get(worker).m2m(octree, height + 1, slot, nodes);
            }
        });
        team.profile().lap(Phase.UPWARD);
    }

    @Override
    public void finish(double scale, double[][] locals, Tally tally) {
        Subdomain current = subdomain;
        if (current == null) {
            throw new IllegalStateException("no pass has begun");
        }
        roots.finish(scale, locals, tally);
        ExchangePattern essential = current.tree().links(output == Output.ENERGY);
        for (int set = 0; set < charges.length; set++) {
            CompressedMultipoles own = multipoles[set];
            essential.collect(own.values(), own.at(0), own.stride(), patterns, false);
            own.changed(current.tree().octree().slots(), current.tree().slots());
            team.profile().count(Work.ESSENTIAL_CELLS, essential.cellsReceived());
            team.profile().lap(Phase.EXCHANGE);
            translate(current.tree(), set, scale, locals[set], tally);
            blocks.apply(current, charges[set], output, scale, locals[set], tally);
            for (int height = levels.length - 1; height >= 0 && output != Output.ENERGY; height--) {
                descend(current.tree().octree(), height, locals[set]);
            }
        }
    }

    private void translate(EssentialTree tree, int set, double scale, double[] locals, Tally tally) {
        translated.clear();
        for (int height = 0; height < levels.length; height++) {
            // Children from other ranks can be sources too.
            multipoles[set].changed(tree.octree().end(height), tree.octree().first(height + 1));
            double factor = scaleFree ? scale / (1 << height) : scale;
            M2l.Level level =
                    new M2l.Level(tree, height, levels[height], levels[height].stencils(output), output, factor);
            List<M2l> own = m2l.get(set);
            team.workers()
                    .tally(
                            tree.families(height),
                            ROWS,
                            translated,
                            (worker, from, to, part) ->
                                    own.get(worker).run(level, from, to, charges[set], locals, part));
        }
        tally.addEnergy(translated.energy());
        if (output == Output.FORCES) {
            M2lVirial.finish(translated, edges, tally);
        }
        team.profile().count(Work.M2L_PAIRS, tree.pairs(output == Output.ENERGY));
        team.profile().lap(Phase.M2L);
    }

    /** Adds the parents' potentials to one level. */
    private void descend(Octree octree, int height, double[] locals) {
        int parents = octree.first(height + 1);
        // Between a level's own cells and the next level's lie the children that other ranks own.
        Arrays.fill(locals, octree.end(height) * cube, parents * cube, 0);
        team.workers().forRanges(octree.end(height + 1) - parents, PARENTS_PER_ITEM, (worker, from, to) -> {
            for (int slot = parents + from; slot < parents + to; slot++) {
                transfers.get(worker).l2l(octree, height + 1, slot, locals);
            }
        });
        team.profile().lap(Phase.DOWNWARD);
        octree.downward(height).post(locals, 0, cube, cube);
        octree.downward(height).collect(locals, 0, cube, cube, true);
        team.profile().lap(Phase.EXCHANGE);
    }
}
