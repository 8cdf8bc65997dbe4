package org.ankh.forcefield.pairterm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.kernel.TermKernel;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.model.Vec;
import org.jspecify.annotations.Nullable;

/**
 * The pairs of a pair term that are excluded, scaled or given their own values. The neighbour list masks all of them,
 * because a repulsion as steep as r⁻¹² could not be subtracted afterwards. Those that still interact are computed here
 * in double precision. Each such pair is computed from both of its atoms, so no thread or rank writes to another's.
 */
final class BondedPairs {
    private final LocalAtoms atoms;
    private final PartnerLinks<TermPair> links;
    private final InteractionSites sites;
    private final int lookups;

    /** By link, whether the neighbour list must leave the pair out. */
    private final boolean[] masked;

    /** The pairs that interact, by home atom: first those with the cutoff, and then those without. */
    private final int[] starts;

    private final int[] pairLinks;
    private final double[] scales;
    private final double[] values;
    private final boolean anyInteract;
    private final List<PartnerRun> runs;

    /** Collective. */
    BondedPairs(LocalAtoms atoms, PartnerLinks<TermPair> links, InteractionSites sites, PairPotential potential) {
        this.atoms = atoms;
        this.links = links;
        this.sites = sites;
        lookups = potential.formula().lookups();
        masked = new boolean[links.start(atoms.home())];
        starts = new int[2 * atoms.home() + 1];
        IntStream.Builder chosen = IntStream.builder();
        DoubleStream.Builder factors = DoubleStream.builder();
        DoubleStream.Builder lookedUp = DoubleStream.builder();
        double[] own = new double[lookups];
        for (int half = 0; half < 2 * atoms.home(); half++) {
            int row = half / 2;
            starts[half + 1] = starts[half];
            for (int link = links.start(row); link < links.end(row); link++) {
                TermPair pair = links.scales(row, link);
                if (pair.values().isEmpty() == (half % 2 == 0) && classify(potential, row, link, own)) {
                    chosen.add(link);
                    factors.add(pair.scale());
                    Arrays.stream(own).forEach(lookedUp);
                    starts[half + 1]++;
                }
            }
        }
        pairLinks = chosen.build().toArray();
        scales = factors.build().toArray();
        values = lookedUp.build().toArray();
        anyInteract = atoms.team().ranks().any(pairLinks.length > 0);
        runs = atoms.team().workers().perThread(worker -> new PartnerRun(potential));
    }

    /** Masks a pair unless it is like any other. Returns whether it is masked and yet interacts, with its lookups. */
    private boolean classify(PairPotential potential, int row, int link, double[] own) {
        TermPair pair = links.scales(row, link);
        int first = sites.types()[row];
        int second = (int) sites.parameters().column(InteractionSites.TYPE)[links.row(link)];
        boolean interacts = pair.scale() != 0 && potential.lookUp(first, second, pair, own);
        masked[link] = !interacts || pair.scale() != 1 || !pair.values().isEmpty();
        if (!masked[link]) {
            double[] ordinary = new double[lookups];
            potential.lookUp(first, second, ordinary, 0);
            masked[link] = !Arrays.equals(own, ordinary);
        }
        return masked[link] && interacts;
    }

    boolean isMasked(int link) {
        return masked[link];
    }

    /** Adds this rank's share of the energy and virial, and the gradients at the home atoms' sites. Collective. */
    void add(Table gradients, Tally share) {
        if (anyInteract) {
            sites.shareOffsets();
            atoms.team().workers().tally(atoms.home(), AtomLoops.GRAIN, share, (worker, from, to, tally) -> {
                for (int half = 2 * from; half < 2 * to; half++) {
                    sum(half, runs.get(worker), gradients, tally, null);
                }
            });
        }
    }

    /** Passes on half of each pair's energy from each of its sides, by the rows of the atoms. */
    void forEachPair(PairEnergies energies) {
        Table gradients = new Table(3, atoms.home());
        Tally unused = new Tally();
        for (int half = 0; half < 2 * atoms.home(); half++) {
            sum(half, runs.get(0), gradients, unused, energies);
        }
    }

    private void sum(int half, PartnerRun run, Table gradients, Tally tally, @Nullable PairEnergies energies) {
        int row = half / 2;
        for (int first = starts[half]; first < starts[half + 1]; first += PartnerRun.LENGTH) {
            int count = Math.min(PartnerRun.LENGTH, starts[half + 1] - first);
            run.begin(sites.parameters(), row);
            for (int k = 0; k < count; k++) {
                sites.separation(row, pairLinks[first + k], run.separation(k));
                run.setPartner(k, sites.parameters(), links.row(pairLinks[first + k]));
            }
            TermKernel kernel = run.evaluate(count, values, first * lookups, half % 2 == 0);
            for (int k = 0; k < count; k++) {
                double weight = 0.5 * scales[first + k];
                Vec gradient = run.gradient(k, weight);
                tally.addEnergy(weight * kernel.pairEnergy(k));
                tally.addVirial(gradient, run.separation(k));
                gradients.column(0)[row] -= 2 * gradient.x;
                gradients.column(1)[row] -= 2 * gradient.y;
                gradients.column(2)[row] -= 2 * gradient.z;
                if (energies != null) {
                    energies.add(row, links.row(pairLinks[first + k]), weight * kernel.pairEnergy(k));
                }
            }
        }
    }
}
