package org.ankh.ewald;

import java.util.ArrayList;
import java.util.List;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * The reciprocal-space part of {@link EwaldSum}, which is the lattice sum of erf(κr)/r: E = ½ Σ w(k) |S(k)|², with the
 * structure factor S and the weight w = (4π/V) exp(−k²/4κ²)/k². The mode k = 0 is the neutralising background, with w =
 * −π/(Vκ²). A mode with h above 0 also counts for its negative.
 */
final class ReciprocalSpace {
    private static final int SITES_PER_ITEM = 32;

    private final DistributedLoop loop;
    private final GatheredSites sites;
    private final double kappa;
    private final List<ModePlane> planes = new ArrayList<>();
    private final int modes;

    ReciprocalSpace(DistributedLoop loop, GatheredSites sites, double kappa, double waveNumber) {
        this.loop = loop;
        this.sites = sites;
        this.kappa = kappa;
        Lattice lattice = sites.cell().lattice();
        int start = 0;
        for (int h = 0; h <= ModePlane.bound(lattice, 0, waveNumber); h++) {
            ModePlane plane = ModePlane.covering(lattice, h, waveNumber, start);
            if (plane.rows() > 0) {
                planes.add(plane);
                start = plane.end();
            }
        }
        modes = start;
    }

    /** Adds this rank's share to the responses and the totals. Collective. */
    void add(MomentSet set, Tally totals) {
        double[] amplitudes = new double[2 * modes];
        loop.forEach(planes.size(), totals, (tally, item) -> {
            new StructureFactors(sites, set, planes.get(item)).addTo(amplitudes);
            weigh(planes.get(item), amplitudes, set.output() == Output.FORCES, tally);
        });
        if (set.output() == Output.ENERGY) {
            return;
        }
        loop.team().ranks().sum(amplitudes);
        FourierSeries series = new FourierSeries(sites, planes, amplitudes, set.depth());
        loop.forEach((sites.count() + SITES_PER_ITEM - 1) / SITES_PER_ITEM, totals, (tally, item) -> {
            int first = item * SITES_PER_ITEM;
            double[][] responses = series.responses(set, first, Math.min(SITES_PER_ITEM, sites.count() - first));
            for (int i = 0; i < responses.length; i++) {
                set.addResponse(first + i, responses[i]);
                // A strain turns the wave vectors against the moments, which stay fixed.
                for (int c = 0; set.output() == Output.FORCES && c < 9; c++) {
                    tally.addVirial(c / 3, c % 3, -set.shear(first + i, responses[i], c / 3, c % 3));
                }
            }
        });
    }

    /** Tallies a plane's energy, and the virial of its weights; replaces each S with w times its conjugate. */
    private void weigh(ModePlane plane, double[] factors, boolean virial, Tally tally) {
        double scale = (plane.h() == 0 ? 4 : 8) * Math.PI / plane.lattice().volume();
        double width = 1 / (4 * kappa * kappa);
        double[] wave = new double[3];
        for (int row = 0; row < plane.rows(); row++) {
            for (int l = -plane.lastL(); l <= plane.lastL(); l++) {
                int at = 2 * plane.mode(row, l);
                double squared = plane.wave(row, l, wave);
                double weight = scale * (squared == 0 ? -width : Math.exp(-squared * width) / squared);
                double energy = weight * (factors[at] * factors[at] + factors[at + 1] * factors[at + 1]) / 2;
                factors[at] *= weight;
                factors[at + 1] *= -weight;
                tally.addEnergy(energy);
                double slope = squared == 0 ? 0 : 2 * (1 / squared + width);
                for (int c = 0; virial && c < 9; c++) {
                    int a = c / 3;
                    int b = c % 3;
                    tally.addVirial(a, b, energy * (slope * wave[a] * wave[b] - (a == b ? 1 : 0)));
                }
            }
        }
    }
}
