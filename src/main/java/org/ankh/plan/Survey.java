package org.ankh.plan;

import java.util.Arrays;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;

/**
 * What the {@link Planner} knows of a system in one frame: its region, the number of its sites, the size of their
 * moments, and their local density. It is the same on every rank.
 */
public final class Survey {
    /** A local density this close to the mean is taken for sampling noise. */
    private static final double UNIFORM = 1.2;

    /** Up to this many sites, the plain Ewald sum takes a fraction of a second. */
    private static final int SMALL = 2500;

    private static final double CHARGE_STEP = 0x1p-30;

    private final Moments kind;
    private final Region region;
    private final LocalDensity crowding;
    private final long sites;
    private final boolean screened;

    /** The absolute value of the mean charge. */
    private final double meanCharge;

    /** The means of q², μ·μ and Θ:Θ. */
    private final double[] strengths = new double[3];

    /** The survey of all ranks' sites. Collective. */
    public static Survey of(Ranks ranks, Request request, Cell cell, Table positions, Moments kind, Table moments) {
        return new Survey(ranks, new UserParameters(request, cell.periods()), cell, positions, kind, moments);
    }

    private Survey(Ranks ranks, UserParameters fixed, Cell cell, Table positions, Moments kind, Table moments) {
        this.kind = kind;
        sites = (long) ranks.sum(positions.rows());
        region = Region.around(ranks, fixed.periods > 0 ? cell : Cell.OPEN, positions, !fixed.law.sumsWholeLattice());
        crowding = new LocalDensity(ranks, region, positions, sites);
        double[] sums = Arrays.copyOf(kind.squareSums(moments), 4);
        sums[3] = kind.dipoleSets() > 0
                ? 0
                : Arrays.stream(moments.column(0), 0, moments.rows()).sum();
        ranks.sum(sums);
        if (!Double.isFinite(sums[0] + sums[1] + sums[2])) {
            throw new InputException("a charge, dipole or quadrupole is not a finite number");
        }
        // Single precision drops the last bits, which depend on how the ranks shared the sum.
        Arrays.setAll(strengths, order -> (float) (sums[order] / Math.max(1, sites)));
        // In whole steps, so that the rounding left over in a neutral system counts as none.
        meanCharge = Math.abs(Math.rint(sums[3] / Math.max(1, sites) / CHARGE_STEP)) * CHARGE_STEP;
        screened = ChargeScreening.holds(ranks, positions, moments.column(0), sums[0]);
    }

    private Survey(Survey unit, Region region, long sites) {
        this.region = region;
        this.sites = sites;
        kind = unit.kind;
        crowding = unit.crowding;
        screened = unit.screened;
        meanCharge = unit.meanCharge;
        System.arraycopy(unit.strengths, 0, strengths, 0, strengths.length);
    }

    /** The survey of a periodic system tiled along its cell's vectors. */
    public Survey replicated(Lattice cell, int[] copies) {
        long count = (long) copies[0] * copies[1] * copies[2];

        return count == 1 ? this : new Survey(this, region.tiled(cell, copies), count * sites);
    }

    /** This survey with as much room along the open vectors as an earlier region had. */
    public Survey withRoom(Region earlier) {
        return new Survey(this, region.atLeast(earlier), sites);
    }

    /** This survey for a grid that was laid over another region. */
    Survey within(Region other) {
        return new Survey(this, other, sites);
    }

    public Region region() {
        return region;
    }

    Moments kind() {
        return kind;
    }

    long sites() {
        return sites;
    }

    boolean isSmall() {
        return sites <= SMALL;
    }

    boolean ordered() {
        return crowding.ordered();
    }

    /** Whether the charges cancel over long waves. */
    boolean screened() {
        return screened;
    }

    /** The absolute value of the net charge. */
    double netCharge() {
        return meanCharge * sites;
    }

    /** The mean square of the moments of one order. */
    double strength(int order) {
        return strengths[order];
    }

    /** The mean number of sites in a cell of this volume, among the 27 around a typical site. */
    double population(double volume) {
        double local = crowding.density(StrictMath.cbrt(27 * volume * 3 / (4 * Math.PI)));
        double mean = region.periods() > 0 ? sites / region.lattice().volume() : 0;
        return volume * (local > UNIFORM * mean ? local : mean);
    }

    /** About how many of a grid's cells of this volume hold a site. */
    double occupied(double volume, long cells) {
        double population = population(volume);
        return Math.min((double) cells, population == 0 ? 0 : -sites * Math.expm1(-population) / population);
    }
}
