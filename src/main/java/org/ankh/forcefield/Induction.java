package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.forcefield.topology.Polarization;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.jspecify.annotations.Nullable;

/**
 * The induced dipoles of a rank's atoms, their energy and their loads.
 *
 * <p>With s = (μd + μp)/2 and δ = (μd − μp)/2, the bare part of the permanent and polarization energies together has
 * the derivatives of the ordinary energy of the moments M + s, less that of δ alone (of s alone for direct
 * polarization). The energy is stationary in the dipoles, so they may be taken to turn with the local frames, and their
 * torques need not be told from those on M.
 */
final class Induction {
    /** δ is rounding noise if Σδ² is below this share of Σs². */
    private static final double SAME_SETS = 1e-10;

    private final LocalAtoms atoms;
    private final Ghosts ghosts;
    private final Summation summation;
    private final boolean mutual;
    private final PairList pairs;
    private final ShortRange shortRange;
    private final DipoleSolver solver;
    private final Table dipoles = new Table();

    /** Ed and Ep while solving, then s and δ. */
    private final Table sets = new Table();

    /** The bare fields while solving, then the moments of a pass. */
    private final Table sites = new Table();

    private final Table passLoads = new Table();
    private final Tally pass = new Tally();
    private final double[] squares = new double[2];

    Induction(LocalAtoms atoms, Ghosts ghosts, Summation summation, Polarization polarization, Job job) {
        this.atoms = atoms;
        this.ghosts = ghosts;
        this.summation = summation;
        mutual = job.polarization() == PolarizationMode.MUTUAL;
        Thole thole = new Thole(polarization, Bounds.negligibleDamping(job.tolerances()));
        pairs = new PairList(atoms, polarization, thole);
        shortRange = new ShortRange(atoms, polarization, thole, pairs);
        solver = new DipoleSolver(atoms, new DipoleEquations(atoms, ghosts, summation, pairs, polarization));
    }

    /** The d and the p dipoles. */
    Table dipoles() {
        return dipoles;
    }

    int iterations() {
        return solver.iterations();
    }

    /** Lists the short-range pairs of a frame, and connects the ghosts that they add. Collective. */
    void findPairs(Configuration unit) {
        pairs.build(unit);
        ghosts.connect();
    }

    /**
     * Induces the dipoles, and returns the polarization energy. Collective.
     *
     * @param bare overwritten with the bare energy of the permanent moments
     */
    double solve(Moments kind, Table moments, Bounds bounds, Tally bare) {
        summation.sum(kind, moments, Output.FIELDS, sites, bare);
        sets.resize(DipoleEquations.COLUMNS, atoms.home());
        atoms.loops().each((worker, from, to) -> shortRange.permanentFields(moments, sites, sets, from, to));
        double energy = mutual ? solver.mutual(sets, dipoles, bounds) : solver.direct(sets, dipoles);
        atoms.team().profile().lap(Phase.INDUCTION);
        return energy;
    }

    /**
     * Writes the loads of polarization, and of the bare permanent energy if that counts. Collective.
     *
     * @param totals gains the part of the virial that is already summed over the ranks
     * @param share gains this rank's part of the rest
     */
    void writeLoads(Term term, Table moments, Table loads, Tally totals, Tally share) {
        atoms.loops().sum(squares, this::combineSets);
        ghosts.share(sets);
        fillSites(moments, 0);
        summation.sum(term.kind(), sites, Output.FORCES, loads, pass);
        addPassVirial(1, totals);
        if (!mutual || squares[1] > SAME_SETS * squares[0]) {
            fillSites(null, mutual ? 3 : 0);
            subtractPass(Moments.DIPOLES, sites, loads, totals);
        }
        if (!term.counted()) {
            subtractPass(term.kind(), moments, loads, totals);
        }
        atoms.loops()
                .tally(share, (from, to, tally) -> shortRange.addLoads(moments, sets, mutual, loads, from, to, tally));
        atoms.team().profile().lap(Phase.INDUCTION);
    }

    private void subtractPass(Moments kind, Table moments, Table loads, Tally totals) {
        summation.sum(kind, moments, Output.FORCES, passLoads, pass);
        atoms.loops().add(loads, -1, passLoads, Output.FORCES.columns(kind));
        addPassVirial(-1, totals);
    }

    private void addPassVirial(double sign, Tally totals) {
        for (int i = 0; i < 9; i++) {
            totals.addVirial(i / 3, i % 3, sign * pass.virial(i / 3, i % 3));
        }
    }

    private void combineSets(int from, int to, double[] sums) {
        for (int axis = 0; axis < 3; axis++) {
            double[] d = dipoles.column(axis);
            double[] p = dipoles.column(3 + axis);
            for (int row = from; row < to; row++) {
                double mean = 0.5 * (d[row] + p[row]);
                double difference = 0.5 * (d[row] - p[row]);
                sets.column(axis)[row] = mean;
                sets.column(3 + axis)[row] = difference;
                sums[0] += mean * mean;
                sums[1] += difference * difference;
            }
        }
    }

    /** Sets the sites to one of s and δ, on top of the permanent moments if there are any. */
    private void fillSites(@Nullable Table moments, int firstColumn) {
        sites.resize((moments == null ? Moments.DIPOLES : Moments.QUADRUPOLES).columns(), atoms.home());
        atoms.loops().each((worker, from, to) -> {
            for (int c = 0; c < sites.columns(); c++) {
                if (moments == null) {
                    Arrays.fill(sites.column(c), from, to, 0);
                } else {
                    System.arraycopy(moments.column(c), from, sites.column(c), from, to - from);
                }
            }
            Vec dipole = new Vec();
            for (int row = from; row < to; row++) {
                dipole.read(sets, firstColumn, row);
                dipole.addTo(sites, Moments.DIPOLE, row);
            }
        });
        atoms.team().profile().lap(Phase.INDUCTION);
    }
}
