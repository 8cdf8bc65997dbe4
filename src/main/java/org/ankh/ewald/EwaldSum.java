package org.ankh.ewald;

import java.util.ArrayList;
import java.util.List;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * The plain Ewald sum, with its reciprocal part summed mode by mode; for an open boundary, the direct sum over all
 * pairs. The engine runs it for {@code --method ewald}, and to check a fast plan on a small system. Every rank holds
 * all sites and does a share of the work, which grows as N^1.5, or as N² for an open boundary.
 */
public final class EwaldSum implements Summation {
    /** Ewald's parameter κ times the cutoff, and also the largest wave number over 2κ. Both sums stop at exp(−36). */
    private static final double DECAY = 6;

    /** The real and the reciprocal sum cost the same when the cutoff is about this many times (V²/N)^(1/6). */
    private static final double BALANCE = 1.5;

    /** Small systems get a cutoff sphere of this many sites, since a large κ loses digits to the self term. */
    private static final double FEWEST_NEIGHBOURS = 200;

    private final Team team;
    private final DistributedLoop loop;
    private final double stretch;
    private double closest = -1;
    private @Nullable Geometry geometry;
    private @Nullable SlabQuadrature slab;

    private record Geometry(
            GatheredSites sites, RealSpace real, @Nullable ReciprocalSpace reciprocal) {}

    public EwaldSum(Team team) {
        this(team, 1);
    }

    /** With the cutoff times {@code stretch}, which moves work between the two sums and must not change their total. */
    EwaldSum(Team team, double stretch) {
        this.team = team;
        this.loop = new DistributedLoop(team);
        this.stretch = stretch;
    }

    /** Leaves out the bare interaction of sites that are no further apart than a tiny distance, in Å. */
    public EwaldSum skipping(double distance) {
        closest = distance;
        return this;
    }

    /** This rank's share of the pairs that the last sum left out. */
    public double skippedPairs() {
        return geometry == null ? 0 : geometry.real().skippedPairs();
    }

    @Override
    public void place(Cell given, Table positions) {
        slab = given.isSlab() ? new SlabQuadrature(team.ranks(), given, positions) : null;
        Cell cell = slab != null ? slab.bulk() : given;
        GatheredSites sites = new GatheredSites(team.ranks(), cell, positions);
        if (cell.periodic()) {
            double cutoff = stretch * cutoff(cell.lattice().volume(), Math.max(1, sites.count()));
            double kappa = DECAY / cutoff;
            geometry = new Geometry(
                    sites,
                    new RealSpace(loop, sites, kappa, cutoff, closest),
                    new ReciprocalSpace(loop, sites, kappa, 2 * kappa * DECAY));
        } else {
            geometry = new Geometry(sites, new RealSpace(loop, sites, 0, Double.POSITIVE_INFINITY, closest), null);
        }
        team.profile().lap(Phase.EWALD);
    }

    private static double cutoff(double volume, int count) {
        double balanced = BALANCE * Math.cbrt(volume / Math.sqrt(count));
        return Math.max(balanced, Math.cbrt(3 * FEWEST_NEIGHBOURS * volume / (4 * Math.PI * count)));
    }

    @Override
    public void sum(Moments kind, Table moments, Output output, Table results, Tally totals) {
        Geometry placed = geometry;
        if (placed == null) {
            throw new IllegalStateException("the sites must be placed before they are summed");
        }
        if (kind.dipoleSets() > 0 && output != Output.FIELDS) {
            throw new IllegalArgumentException("sets of pure dipoles have fields only, not " + output);
        }
        GatheredSites sites = placed.sites();
        List<MomentSet> sets = gather(sites, kind, moments, output);
        totals.clear();
        placed.real().add(sets, totals);
        ReciprocalSpace reciprocal = placed.reciprocal();
        if (reciprocal != null) {
            sets.forEach(set -> reciprocal.add(set, totals));
        }
        if (slab != null) {
            double[] levels = sites.gather(slab.levels(), 0, 1);
            for (MomentSet set : sets) {
                slab.add(set, levels, sites.ownStart(), sites.ownStart() + sites.ownCount(), totals);
            }
        }
        team.ranks().sum(totals);
        if (kind.dipoleSets() > 0) {
            totals.clear();
        }
        results.resize(output.columns(kind), sites.ownCount());
        if (output != Output.ENERGY) {
            for (int s = 0; s < sets.size(); s++) {
                team.ranks().sum(sets.get(s).responses());
                sets.get(s).report(sites.ownStart(), results, 3 * s);
            }
        }
        team.profile().lap(Phase.EWALD);
    }

    private static List<MomentSet> gather(GatheredSites sites, Moments kind, Table moments, Output output) {
        List<MomentSet> sets = new ArrayList<>();
        if (kind.dipoleSets() > 0) {
            for (int first = 0; first < kind.columns(); first += 3) {
                sets.add(new MomentSet(kind, output, sites.gather(moments, first, 3)));
            }
        } else {
            sets.add(new MomentSet(kind, output, sites.gather(moments, 0, kind.columns())));
        }
        return sets;
    }
}
