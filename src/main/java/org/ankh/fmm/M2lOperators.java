package org.ankh.fmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ankh.domain.Stencil;
import org.ankh.fft.Expansion;
import org.ankh.fft.PairLaw;
import org.ankh.interpolation.Deformation;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.Dense;
import org.ankh.kernel.M2lKernel;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.parallel.Team;
import org.ankh.parallel.Workers;

/**
 * Everything that {@link M2l} needs for one level of the tree: the compression of the modified charges, and the
 * operators for each kind of pass, which are built on first use. For 1/r, one instance serves all levels.
 *
 * <p>When the cell changes shape, the patterns stay the same functions of Cartesian position. Only the nodes move
 * within them, and the cells move against each other. Both effects are interpolated between the sample shapes.
 */
final class M2lOperators {
    /** The virial's operators are this much coarser for each order by which its nodes are fewer. */
    private static final double COARSER_PER_ORDER = 4;

    private final Team team;
    private final Lattice edges;
    private final PairLaw law;
    private final Expansion expansion;
    private final MultipoleBasis basis;
    private final M2lMatrices matrices;
    private final int[] mirrors;
    private final Arithmetic arithmetic;

    /** The size of the entries that an operator may drop. */
    private final double smallest;

    /** How much coarser the virial may be than the energy. */
    private final double coarser;

    private final int virialPatterns;
    private final M2lVirial[] virials;
    private final List<Compressor> compressors;
    private final Map<Output, List<FoldedStencil>> stencils = new EnumMap<>(Output.class);

    /** The patterns' potentials at the nodes: for the reference shape, and each sample's difference from that. */
    private final List<double[]> potentials = new ArrayList<>();

    private final double[] present;

    /** The weights of the samples for which {@link #present} holds the potentials; none before the first pass. */
    private double[] weights = {Double.NaN};

    /** For cells with these edges. Collective. */
    M2lOperators(Team team, Lattice edges, PairLaw law, Expansion expansion, double compression) {
        this.team = team;
        this.edges = edges;
        this.law = law;
        this.expansion = expansion;
        basis = new MultipoleBasis(expansion.basis(), edges, law, compression, Dense.create(expansion.vector()));
        mirrors = CellSymmetry.mirrors(edges).stream()
                .mapToInt(CellSymmetry::flips)
                .toArray();
        arithmetic = new Arithmetic(expansion.vector(), compression >= M2lKernel.FINEST_SINGLE);
        // The nodes' weights sum to 8, so this is the compression times the first entry of the nearest operator.
        smallest = compression * 4 / StrictMath.cbrt(edges.volume());
        matrices = matricesFor(edges);
        coarser = Math.pow(COARSER_PER_ORDER, Math.max(0, expansion.basis().order() - expansion.virial()));
        virialPatterns = basis.rankAt(compression * coarser);
        virials = new M2lVirial[team.workers().threads()];
        int[] group = Stencil.of(false, mirrors).get(0).mirrors();
        compressors = team.workers().perThread(worker -> new Compressor(basis, expansion, group));
        potentials.add(basis.potentials());
        present = new double[potentials.get(0).length];
    }

    private M2lMatrices matricesFor(Lattice spacing) {
        return new M2lMatrices(team, edges, spacing, law, expansion, basis, smallest / 10);
    }

    /** The length of a compressed multipole. */
    int patterns() {
        return basis.rank();
    }

    /** The number of patterns that the virial needs. */
    int virialPatterns() {
        return virialPatterns;
    }

    /** Readies the compression for the present shape of the cell. */
    void deform(Deformation deformation) {
        if (Arrays.equals(weights, deformation.weights())) {
            return;
        }
        weights = deformation.weights();
        Dense dense = Dense.create(expansion.vector());
        System.arraycopy(potentials.get(0), 0, present, 0, present.length);
        for (int sample = 0; sample < weights.length; sample++) {
            if (potentials.size() == sample + 1) {
                double[] difference = basis.potentials(deformation.stretches().get(sample));
                dense.addScaled(present.length, -1, potentials.get(0), 0, difference, 0);
                potentials.add(difference);
            }
            dense.addScaled(present.length, weights[sample], potentials.get(sample + 1), 0, present, 0);
        }
        team.workers().forEach(virials.length, (worker, thread) -> {
            compressors.get(thread).setPatterns(present);
            if (virials[thread] != null) {
                virials[thread].setPatterns(present);
            }
        });
    }

    /**
     * The stencils of a pass, for the present shape of the cell. The energy takes the mutual list, and forces add the
     * weighted operators of the virial. Collective.
     */
    List<FoldedStencil> stencils(Output output, Deformation deformation) {
        List<FoldedStencil> folded = stencils.computeIfAbsent(output, absent -> fold(output, deformation.stretches()));
        folded.forEach(stencil -> stencil.interpolate(deformation.weights()));
        return folded;
    }

    private List<FoldedStencil> fold(Output output, List<double[]> stretches) {
        double coarse = smallest * coarser;
        double[] thresholds =
                output == Output.FORCES ? new double[] {smallest, coarse, coarse} : new double[] {smallest};
        List<FoldedStencil> folded = Stencil.of(output == Output.ENERGY, mirrors).stream()
                .map(stencil -> new FoldedStencil(stencil, this, matrices, thresholds))
                .toList();
        for (double[] stretch : stretches) {
            M2lMatrices sample = matricesFor(edges.combined(stretch));
            folded.forEach(stencil -> stencil.addSample(sample));
        }
        return folded;
    }

    /** The memory that the operators built so far take for one shape. */
    long bytes() {
        return stencils.values().stream()
                .flatMap(List::stream)
                .mapToLong(FoldedStencil::bytes)
                .sum();
    }

    /** One thread's virial, which that thread builds on first use. */
    M2lVirial virial(int worker) {
        if (virials[worker] == null) {
            virials[worker] = new M2lVirial(expansion, virialPatterns);
            virials[worker].setPatterns(present);
        }
        return virials[worker];
    }

    Compressor compressor(int worker) {
        return compressors.get(worker);
    }

    /** The sign that each of some mirrors gives each pattern, as mirrors × patterns. */
    double[][] signs(int[] flips) {
        double[][] signs = new double[flips.length][basis.rank()];
        for (int g = 0; g < flips.length; g++) {
            int mirror = flips[g];
            Arrays.setAll(signs[g], pattern -> basis.sign(pattern, mirror));
        }
        return signs;
    }

    Workers workers() {
        return team.workers();
    }

    /** The arithmetic of M2L, which the compression decides. It may differ from the rest of the far field's. */
    Arithmetic arithmetic() {
        return arithmetic;
    }
}
