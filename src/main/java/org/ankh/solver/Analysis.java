package org.ankh.solver;

import java.util.Arrays;
import org.ankh.forcefield.StepAnalysis;
import org.ankh.forcefield.Totals;
import org.ankh.forcefield.permanent.PermanentEnergy;
import org.ankh.model.ComputationException;
import org.ankh.model.MapGrid;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * More answers about the step that a {@link ForceFieldSolver} evaluated last. One object serves all its steps. On
 * several ranks every call is collective, and per-atom arrays follow the {@link Atoms} of that step.
 *
 * <p>The first call of each kind measures its errors and may plan anew, so it takes as long as a few evaluations. A
 * call before any evaluation, or after one that failed, is an {@link IllegalStateException}.
 */
public final class Analysis {
    /** The rows of the matrix then take 200 MB. */
    private static final int MOST_GROUPS = 5000;

    private final Ranks ranks;
    private final StepAnalysis step;
    private @Nullable Totals totals;
    private int atoms;

    Analysis(Ranks ranks, StepAnalysis step) {
        this.ranks = ranks;
        this.step = step;
    }

    /** Notes the step that questions are about, or with null that there is none. */
    void follow(@Nullable Totals evaluated, int passed) {
        totals = evaluated;
        atoms = passed;
    }

    /**
     * Splits the energy among the atoms. An atom's permanent energy is half its interaction with everything else, and
     * its polarization energy is −μ·E/2 of its own induced dipole.
     *
     * @return the permanent and the polarization energy of each atom in turn, in kcal/mol; each adds up to its term
     */
    public double[] atomEnergies() {
        return step.atomEnergies(totals());
    }

    /**
     * Splits an optional term, such as van der Waals, among the atoms. Each atom gets half of each of its pairs.
     *
     * @param term its name among the {@link ForceFieldResult#energies}
     * @return one value for each atom, in kcal/mol; they add up to the term
     */
    public double[] atomEnergies(String term) {
        return step.atomEnergies(term, totals());
    }

    /**
     * Splits the permanent energy among groups of atoms. It takes one pass over all atoms for each group.
     *
     * @param groups the group of each atom, from 0
     * @param count the number of groups, up to 5,000
     * @return in kcal/mol, at [a][b] the whole interaction of a with b, and at [a][a] that of a with itself, images
     *     included. The elements with a ≤ b add up to the permanent energy
     */
    public double[][] groupEnergies(int[] groups, int count) {
        return groupEnergies(PermanentEnergy.NAME, groups, count);
    }

    /**
     * Splits an optional term, such as van der Waals, as {@link #groupEnergies(int[], int)} does the permanent energy.
     *
     * @param term its name among the {@link ForceFieldResult#energies}
     * @param groups the group of each atom, from 0
     * @param count the number of groups, up to 5,000
     * @return the symmetric matrix in kcal/mol, whose elements with a ≤ b add up to the term
     */
    public double[][] groupEnergies(String term, int[] groups, int count) {
        Totals evaluated = checkGroups(groups, count, 0);
        Checks.require(count <= MOST_GROUPS, "a matrix has at most " + MOST_GROUPS + " groups: ask for single rows");
        return step.groupMatrix(term, groups, count, evaluated);
    }

    /**
     * Computes one row of {@link #groupEnergies(int[], int)}, in a single pass.
     *
     * @param groups the group of each atom, from 0
     * @param count the number of groups
     * @param row the group that is taken against all
     * @return its interaction with each group, in kcal/mol
     */
    public double[] groupEnergies(int[] groups, int count, int row) {
        return groupEnergies(PermanentEnergy.NAME, groups, count, row);
    }

    /**
     * Computes one row of {@link #groupEnergies(String, int[], int)}.
     *
     * @param term its name among the {@link ForceFieldResult#energies}
     * @param groups the group of each atom, from 0
     * @param count the number of groups
     * @param row the group that is taken against all
     * @return its interaction with each group, in kcal/mol
     */
    public double[] groupEnergies(String term, int[] groups, int count, int row) {
        return step.groupRows(term, groups, count, row, row + 1, checkGroups(groups, count, row));
    }

    /**
     * Computes the potential and the field at the atoms, from all other atoms and all images. An atom's moments and
     * induced dipole are scaled as its permanent energy with this one is, and nothing is damped.
     *
     * @return for each atom in turn the potential in kcal/mol/e, and the field's x, y, z in kcal/mol/(e·Å)
     */
    public double[] potentials() {
        totals();
        return step.potentials();
    }

    /**
     * Computes the potential and the field at any points. An atom within 0.001 Å of a probe is left out for it.
     *
     * @param probes x, y, z of each of this rank's points in Å
     * @return as for {@link #potentials()}, for each probe
     */
    public double[] potentials(double[] probes) {
        totals();
        boolean valid = probes.length % 3 == 0 && Arrays.stream(probes).allMatch(value -> Math.abs(value) < 1e9);
        ranks.refuse(valid ? null : "each probe needs three finite numbers within 1e9 Å of the origin");
        Table points = new Table(3, probes.length / 3);
        points.spread(probes, 0, 3);
        return step.potentials(points);
    }

    /**
     * Computes the potential on a grid over one cell. Along an open direction it reaches 8 Å beyond the atoms.
     *
     * @param spacing the longest step between points, in Å
     * @param rectangular whether the grid runs along x, y and z and encloses the cell, instead of along its vectors
     * @return the map
     */
    public PotentialMap map(double spacing, boolean rectangular) {
        totals();
        Checks.require(spacing > 0 && Double.isFinite(spacing), "the spacing must be positive, not " + spacing);
        MapGrid grid = step.mapGrid(spacing, rectangular);
        return new PotentialMap(grid, step.potentials(grid));
    }

    /**
     * Computes the potential at the points of an earlier map, as for a mean over frames.
     *
     * @param earlier gives the grid
     * @return a new map
     */
    public PotentialMap map(PotentialMap earlier) {
        totals();
        return new PotentialMap(earlier.grid, step.potentials(earlier.grid));
    }

    private Totals checkGroups(int[] groups, int count, int row) {
        Totals evaluated = totals();
        String problem = null;
        if (groups.length != atoms) {
            problem = atoms + " atoms need " + atoms + " groups, not " + groups.length;
        } else if (row < 0 || row >= count || Arrays.stream(groups).anyMatch(group -> group < 0 || group >= count)) {
            problem = "with " + count + " groups, each must be numbered from 0 to " + (count - 1);
        }
        ranks.refuse(problem);
        return evaluated;
    }

    private Totals totals() {
        if (totals == null) {
            throw new ComputationException("there is no evaluated step to analyse");
        }
        return totals;
    }
}
