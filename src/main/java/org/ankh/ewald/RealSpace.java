package org.ankh.ewald;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.ankh.model.Tally;

/**
 * The real-space part of {@link EwaldSum}: erfc(κr)/r over pairs and periodic images, and the self term. With κ = 0 it
 * is the direct sum. Each site sums all its own neighbours, so every pair is taken twice and no two threads write to
 * one site.
 */
final class RealSpace {
    private static final int SITES_PER_ITEM = 32;

    private final DistributedLoop loop;
    private final int count;
    private final RealSpaceCells bins;
    private final double kappa;
    private final double closest;
    private final LongAdder skipped = new LongAdder();

    RealSpace(DistributedLoop loop, GatheredSites sites, double kappa, double cutoff, double closest) {
        this.closest = closest;
        this.loop = loop;
        this.count = sites.count();
        this.bins = new RealSpaceCells(sites, cutoff);
        this.kappa = kappa;
    }

    /** Adds this rank's share to the responses and the totals. */
    void add(List<MomentSet> sets, Tally totals) {
        skipped.reset();
        loop.forEach((count + SITES_PER_ITEM - 1) / SITES_PER_ITEM, totals, (tally, item) -> {
            for (int slot = item * SITES_PER_ITEM; slot < Math.min(count, (item + 1) * SITES_PER_ITEM); slot++) {
                addSite(bins.site(slot), sets, tally);
            }
        });
    }

    /** This rank's share of the pairs that were too close. */
    double skippedPairs() {
        return (double) skipped.sum() / 2;
    }

    private void addSite(int site, List<MomentSet> sets, Tally tally) {
        TargetSiteSum[] targets =
                sets.stream().map(set -> new TargetSiteSum(set, site)).toArray(TargetSiteSum[]::new);
        int highest = sets.get(0).order() + sets.get(0).depth();
        double[] radial = new double[TargetSiteSum.RADIAL];
        bins.forNeighbours(site, (source, x, y, z) -> {
            double squared = x * x + y * y + z * z;
            if (closest >= 0 && squared <= closest * closest) {
                skipped.increment();
                smooth(squared, highest, radial);
            } else {
                screened(squared, highest, radial);
            }
            for (TargetSiteSum target : targets) {
                target.add(source, x, y, z, radial);
            }
        });
        smooth(0, highest, radial);
        for (TargetSiteSum target : targets) {
            target.add(site, 0, 0, 0, radial);
            target.finish(tally);
        }
    }

    /**
     * The radial functions of −erf(κr)/r, from its power series. They cancel what the reciprocal sum includes for a
     * site with itself, or for a skipped pair.
     */
    private void smooth(double squared, int highest, double[] radial) {
        for (int n = 0; n <= highest; n++) {
            double series = 0;
            double power = 1;
            for (int k = 0; Math.abs(power) > 1e-18; k++) {
                series += power / (2 * (n + k) + 1);
                power *= -kappa * kappa * squared / (k + 1);
            }
            radial[n] = -ScaledErfc.TWO_OVER_ROOT_PI * kappa * Math.pow(2 * kappa * kappa, n) * series;
        }
    }

    /** The radial functions B[n] = (−d/(r dr))ⁿ erfc(κr)/r, up to n = {@code highest}. */
    private void screened(double squared, int highest, double[] radial) {
        double r = Math.sqrt(squared);
        double inverse = 1 / squared;
        double gaussian = kappa == 0 ? 1 : Math.exp(-kappa * kappa * squared);
        radial[0] = ScaledErfc.value(kappa * r) * gaussian * r * inverse;
        double term = ScaledErfc.TWO_OVER_ROOT_PI * kappa * gaussian;
        for (int n = 1; n <= highest; n++) {
            radial[n] = ((2 * n - 1) * radial[n - 1] + term) * inverse;
            term *= 2 * kappa * kappa;
        }
    }
}
