package org.ankh.forcefield.polarization;

import java.util.Arrays;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.forcefield.term.Continuity;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * The induced dipoles of a rank's atoms, with their energy and its derivatives, for {@link PolarizationEnergy}.
 *
 * <p>With s = (μd + μp)/2 and δ = (μd − μp)/2, the bare part of the permanent and polarization energies together has
 * the derivatives of the ordinary energy of the moments M + s, less that of δ alone (of s alone for direct
 * polarization). The energy is stationary in the dipoles, so they may be taken to turn with the local frames, and their
 * torques need not be told from those on M.
 */
public final class Induction {

    /** About how many iterations the solver takes from zero, and with the predictor. */
    private static final int ITERATIONS = 4;

    private static final int PREDICTED_ITERATIONS = 2;

    private final LocalAtoms atoms;
    private final BareSum summation;
    private final boolean mutual;
    private final DampedPairs pairs;
    private final DipoleSolver solver;
    private final Table dipoles = new Table();
    private final double[] atomEnergies;

    /** Ed and Ep while solving, then s and δ. */
    private final Table sets = new Table();

    /** The bare fields while solving, then the moments of a pass. */
    private final Table sites = new Table();

    private final Table passDerivatives = new Table();
    private final Tally pass = new Tally();

    /** Collective. */
    public Induction(
            LocalAtoms atoms,
            CoulombSources sources,
            PolarizationModel polarization,
            boolean mutual,
            Tolerances tolerances) {
        this.atoms = atoms;
        summation = sources.summation();
        this.mutual = mutual;
        atomEnergies = new double[atoms.home()];
        // Damping is dropped below this share of a pair's field. In water and proteins that changes the polarization
        // energy by about a hundredth of the share, and the forces by a tenth.
        double negligible = Math.min(3 * tolerances.energy(), tolerances.force() / 5);
        pairs = new DampedPairs(atoms, new Thole(atoms, polarization, negligible), sources.close());
        solver = new DipoleSolver(atoms, new DipoleEquations(atoms, summation, pairs, polarization));
    }

    /** The d dipoles, and then the p dipoles if they differ. */
    public Table dipoles() {
        return dipoles;
    }

    /** Each home atom's −μd·Ep/2. They add up to the energy, but for its correction of second order. */
    public double[] atomEnergies() {
        return atomEnergies;
    }

    /** About what polarization adds to the passes over all moments, counted in passes over one set of dipoles. */
    public int expectedPasses(boolean predicted) {
        int iterations = !mutual ? 0 : predicted ? PREDICTED_ITERATIONS : ITERATIONS;
        return pairs.distinct() ? 2 * iterations + 1 : Math.max(1, iterations);
    }

    /** One set, or two if the d and p fields differ. */
    public Moments dipoleKind() {
        return pairs.dipoleKind();
    }

    public int iterations() {
        return solver.iterations();
    }

    /** Lists the short-range pairs, which may change the ghosts. Collective. */
    public void findPairs() {
        pairs.list();
        atoms.team().profile().lap(Phase.INDUCTION);
    }

    /**
     * Induces the dipoles, and returns this rank's part of the polarization energy. Collective.
     *
     * @param bare overwritten with this rank's part of the bare energy of the permanent moments
     */
    public double solve(Moments kind, Table moments, ErrorBounds bounds, Continuity continuity, Tally bare) {
        summation.sum(kind, moments, Output.POTENTIAL_GRADIENT, sites, bare);
        sets.resize(dipoleKind().columns(), atoms.home());
        atoms.loops().each((worker, from, to) -> permanentFields(moments, from, to));
        double energy = mutual ? solver.mutual(sets, dipoles, bounds, continuity) : solver.direct(sets, dipoles);
        Arrays.fill(atomEnergies, 0);
        for (int axis = 0; axis < 3; axis++) {
            double[] dipole = dipoles.column(axis);
            double[] field = sets.column(sets.columns() - 3 + axis);
            for (int row = 0; row < atomEnergies.length; row++) {
                atomEnergies[row] -= 0.5 * dipole[row] * field[row];
            }
        }
        atoms.team().profile().lap(Phase.INDUCTION);
        return energy;
    }

    private void permanentFields(Table moments, int from, int to) {
        for (int c = 0; c < 3; c++) {
            System.arraycopy(sites.column(c), from, sets.column(c), from, to - from);
        }
        pairs.addPermanent(from, to, moments, sets);
        for (int c = 0; c < sets.columns(); c++) {
            double[] field = sets.column(c);
            for (int row = from; row < to; row++) {
                field[row] = -field[row];
            }
        }
    }

    /**
     * Writes the gradients and torques of polarization, and with {@code counted} those of the bare permanent energy
     * too. Collective.
     *
     * @param share gains this rank's part of the virial
     */
    public void writeDerivatives(Moments kind, Table moments, boolean counted, Table derivatives, Tally share) {
        atoms.loops().columns(3, this::combineSets);
        atoms.share(sets);
        fillSites(moments, 0);
        summation.sum(kind, sites, Output.FORCES, derivatives, pass);
        addPassVirial(1, share);
        if (!mutual || pairs.distinct()) {
            fillSites(null, mutual ? 3 : 0);
            subtractPass(
                    Moments.DIPOLES,
                    sites,
                    derivatives,
                    share,
                    mutual ? solver.rmsDifference() : Double.POSITIVE_INFINITY);
        }
        if (!counted) {
            subtractPass(kind, moments, derivatives, share, Double.POSITIVE_INFINITY);
        }
        pairs.addDerivatives(moments, sets, mutual, derivatives, share);
        atoms.team().profile().lap(Phase.INDUCTION);
    }

    private void subtractPass(Moments kind, Table moments, Table derivatives, Tally share, double rmsDipole) {
        summation.sum(kind, moments, Output.FORCES, passDerivatives, pass, rmsDipole);
        atoms.loops().add(derivatives, -1, passDerivatives, Output.FORCES.columns(kind));
        addPassVirial(-1, share);
    }

    private void addPassVirial(double sign, Tally share) {
        for (int i = 0; i < 9; i++) {
            share.addVirial(i / 3, i % 3, sign * pass.virial(i / 3, i % 3));
        }
    }

    private void combineSets(int axis, int from, int to) {
        double[] d = dipoles.column(axis);
        double[] mean = sets.column(axis);
        System.arraycopy(d, from, mean, from, to - from);
        if (pairs.distinct()) {
            double[] p = dipoles.column(3 + axis);
            double[] difference = sets.column(3 + axis);
            for (int row = from; row < to; row++) {
                mean[row] = 0.5 * (d[row] + p[row]);
                difference[row] = 0.5 * (d[row] - p[row]);
            }
        }
    }

    /** Sets the sites to one of s and δ, on top of the permanent moments if there are any. */
    private void fillSites(@Nullable Table moments, int firstColumn) {
        if (moments == null) {
            sites.reset(Moments.DIPOLES.columns(), atoms.home());
        } else {
            atoms.loops().copy(sites, moments, Moments.QUADRUPOLES.columns());
        }
        atoms.loops().add(sites.view(Moments.DIPOLE, 3), 1, sets.view(firstColumn, 3), 3);
        atoms.team().profile().lap(Phase.INDUCTION);
    }
}
