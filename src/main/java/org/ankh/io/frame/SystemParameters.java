package org.ankh.io.frame;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.StoredAtoms;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.description.SystemFacts;
import org.ankh.forcefield.description.TiledTopology;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.DividedTopology;
import org.ankh.model.Cell;
import org.ankh.parallel.Ranks;
import org.ankh.solver.Polarization;
import org.jspecify.annotations.Nullable;

/**
 * The force field of a file, from which {@code SystemFile} makes a {@code ForceField}. It holds the whole topology or,
 * if the ranks have divided the file, the parameters of this rank's atoms.
 */
public final class SystemParameters {
    private final FileRecipe recipe;
    private final AtomRange range;
    private final Ranks ranks;
    private final @Nullable StoredAtoms kept;
    private final @Nullable Subsystem all;
    private final @Nullable Topology topology;
    private final @Nullable Polarization polarization;
    private final double coulomb;

    /** This rank's atoms that have a permanent moment or are polarizable. Only their overlaps matter. */
    private final BitSet active = new BitSet();

    /**
     * Builds the force field. Collective if the file is divided. Otherwise it also makes the molecules whole.
     *
     * @param sites the positions of the first frame with these parameters
     * @param reporter names the atoms' lines in the file that gave their parameters
     */
    public SystemParameters(
            Ranks ranks, AtomRows rows, FileRecipe recipe, Cell cell, FramePositions sites, AtomReporter reporter) {
        this.ranks = ranks;
        this.recipe = recipe;
        range = sites.range();
        kept = range.whole()
                ? null
                : new StoredAtoms(ranks, range, rows, recipe, cell, sites.positions(), new SystemFacts(ranks));
        Subsystem subsystem = kept == null
                ? new Subsystem(rows, cell, sites.positions(), reporter)
                : kept.subsystem(LongStream.range(range.first(), range.end()).toArray(), reporter);
        Topology built = recipe.topology(subsystem);
        all = kept == null ? subsystem : null;
        topology = kept == null ? built : null;
        PolarizationModel model = built.polarization();
        polarization = model == null ? null : model.mode();
        coulomb = built.coulomb();
        int first = range.count() == 0 ? 0 : subsystem.row(range.first());
        for (int row = 0; row < range.count(); row++) {
            if (PairInteractions.acts(built, first + row)) {
                active.set(row);
            }
        }
    }

    public int atoms() {
        return range.total();
    }

    /** Whether this rank has the parameters of all atoms. */
    public boolean whole() {
        return range.whole();
    }

    public Topology topology() {
        return Objects.requireNonNull(topology, "no rank has the whole topology of a divided file");
    }

    /** The polarization model that the file asks for, or null if no atom is polarizable. */
    public @Nullable Polarization polarization() {
        return polarization;
    }

    /**
     * The refusal of a polarization model that is not computed, such as extrapolated dipoles, or null. It applies
     * unless the user chooses a model; {@link #polarization} is then mutual.
     */
    public @Nullable String polarizationRefusal() {
        return recipe.polarizationRefusal();
    }

    public double coulomb() {
        return coulomb;
    }

    /** The force field in the form that a solver takes. Only an undivided system can be replicated. */
    public AtomSource source(Copies copies, AtomReporter reporter) {
        return kept == null
                ? new TiledTopology(topology(), copies, reporter)
                : new DividedTopology(kept, atoms(), reporter);
    }

    /** Makes the molecules of a later frame whole, unless the atoms are divided. */
    public void join(Cell cell, FramePositions sites) {
        if (all != null) {
            all.join(cell, sites.positions(), sites);
        }
    }

    /** Refuses atoms of a frame that lie on each other and interact. Collective if the atoms are divided. */
    public void checkDistances(Cell cell, FramePositions sites) {
        if (kept == null) {
            for (Overlap overlap : OverlapSearch.whole(cell, sites.positions(), active)) {
                overlap.check(topology(), overlap.atom(), overlap.other(), sites);
            }
            return;
        }
        List<Overlap> overlaps = OverlapSearch.divided(ranks, cell, sites, active);
        if (ranks.any(!overlaps.isEmpty())) {
            long[] atoms = overlaps.stream()
                    .flatMapToLong(overlap -> LongStream.of(overlap.atom(), overlap.other()))
                    .distinct()
                    .toArray();
            Subsystem subsystem = kept.subsystem(atoms, AtomReporter.BY_NUMBER);
            Topology near = recipe.topology(subsystem);
            ranks.agree(() -> {
                for (Overlap overlap : overlaps) {
                    overlap.check(near, subsystem.row(overlap.atom()), subsystem.row(overlap.other()), sites);
                }
                return overlaps;
            });
        }
    }
}
