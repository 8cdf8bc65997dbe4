package org.ankh.fmm;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ankh.comm.Team;
import org.ankh.comm.Workers;
import org.ankh.domain.Stencil;
import org.ankh.fft.Expansion;
import org.ankh.fft.PairLaw;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.Dense;
import org.ankh.kernel.M2lKernel;
import org.ankh.model.Lattice;
import org.ankh.model.Output;

/** One level's compression of modified charges, and its M2L operators for each kind of pass, built on first use. */
final class M2lOperators {
    /** The virial's operators are this much coarser for each order by which its nodes are fewer. */
    private static final double COARSER_PER_ORDER = 4;

    private final Workers workers;
    private final Expansion expansion;
    private final MultipoleBasis basis;
    private final M2lMatrices couplings;
    private final int[] mirrors;
    private final Arithmetic arithmetic;
    private final double smallest;

    /** How much coarser the virial may be than the energy, and the patterns that it needs. */
    private final double coarser;

    private final int virialPatterns;
    private final M2lVirial[] virials;
    private final List<Compressor> compressors;
    private final Map<Output, List<FoldedStencil>> stencils = new EnumMap<>(Output.class);
    private int stride;

    /** For cells with these edges. Collective. */
    M2lOperators(Team team, Lattice edges, PairLaw law, Expansion expansion, double compression) {
        this.expansion = expansion;
        workers = team.workers();
        basis = new MultipoleBasis(expansion.basis(), edges, law, compression, Dense.create(expansion.vector()));
        mirrors = CellSymmetry.mirrors(edges).stream()
                .mapToInt(CellSymmetry::flips)
                .toArray();
        arithmetic = new Arithmetic(expansion.vector(), compression >= M2lKernel.FINEST_SINGLE);
        // The nodes' weights sum to 8, so this is the compression times the first entry of the nearest operator.
        smallest = compression * 4 / StrictMath.cbrt(edges.volume());
        couplings = new M2lMatrices(team, edges, law, expansion, basis, smallest / 10);
        coarser = Math.pow(COARSER_PER_ORDER, Math.max(0, expansion.basis().order() - expansion.virial()));
        virialPatterns = basis.rankAt(compression * coarser);
        virials = new M2lVirial[workers.threads()];
        int[] group = Stencil.of(false, mirrors).get(0).mirrors();
        compressors = workers.perThread(
                worker -> new Compressor(basis, expansion.basis().order(), group, Dense.create(expansion.vector())));
    }

    /** The length of a compressed multipole. */
    int patterns() {
        return basis.rank();
    }

    /** Sets the distance between compressed multipoles, before any use. */
    void setStride(int stride) {
        this.stride = stride;
    }

    /** The stencils of a pass. The energy takes the mutual list, and forces add the weighted operators. */
    List<FoldedStencil> stencils(Output output) {
        return stencils.computeIfAbsent(output, this::fold);
    }

    private List<FoldedStencil> fold(Output output) {
        double coarse = smallest * coarser;
        double[] thresholds =
                output == Output.FORCES ? new double[] {smallest, coarse, coarse} : new double[] {smallest};
        return Stencil.of(output == Output.ENERGY, mirrors).stream()
                .map(stencil -> new FoldedStencil(stencil, this, thresholds))
                .toList();
    }

    int virialPatterns() {
        return virialPatterns;
    }

    /** Built on first use, by its own worker. */
    M2lVirial virial(int worker) {
        if (virials[worker] == null) {
            virials[worker] = new M2lVirial(expansion.basis(), basis, virialPatterns, Dense.create(expansion.vector()));
        }
        return virials[worker];
    }

    Compressor compressor(int worker) {
        return compressors.get(worker);
    }

    /** The M2L matrix between two places of a window. */
    double[] coupling(int target, int source) {
        return couplings.matrix(
                Stencil.offset(target, source, 0),
                Stencil.offset(target, source, 1),
                Stencil.offset(target, source, 2));
    }

    /** The sign that each of some mirrors gives each pattern, as mirrors × stride. */
    double[] signs(int[] flips) {
        double[] signs = new double[flips.length * stride];
        Arrays.setAll(signs, i -> i % stride < basis.rank() ? basis.sign(i % stride, flips[i / stride]) : 0);
        return signs;
    }

    Workers workers() {
        return workers;
    }

    Arithmetic arithmetic() {
        return arithmetic;
    }
}
