package org.ankh.testing;

import java.util.ArrayList;
import java.util.List;
import org.ankh.ewald.EwaldSum;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Tolerances;

/**
 * A generated system. Molecules are whole, so some atoms lie outside the cell.
 *
 * @param excluded the pairs one or two bonds apart, which a force field leaves out
 */
public record TestSystem(Cell cell, Table positions, Moments kind, Table moments, List<Pair> excluded) {
    /** Two atoms, by row. */
    public record Pair(int first, int second) {}

    /** What a pass gives, without the Coulomb constant. */
    public record Sums(Table sites, Tally totals) {
        public double energy() {
            return totals.energy();
        }

        /** The RMS length of the first three columns: the force, for {@link Output#FORCES}. */
        public double rmsForce() {
            return forceError(new Sums(new Table(3, sites.rows()), totals));
        }

        /** The RMS length of the difference in the first three columns. */
        public double forceError(Sums exact) {
            double squares = 0;
            for (int axis = 0; axis < 3; axis++) {
                for (int row = 0; row < sites.rows(); row++) {
                    squares += Math.pow(sites.column(axis)[row] - exact.sites.column(axis)[row], 2);
                }
            }
            return Math.sqrt(squares / sites.rows());
        }

        /** The Frobenius norm of the difference. */
        public double virialError(Sums exact) {
            double squares = 0;
            for (int c = 0; c < 9; c++) {
                squares += Math.pow(totals.virial(c / 3, c % 3) - exact.totals.virial(c / 3, c % 3), 2);
            }
            return Math.sqrt(squares);
        }
    }

    static TestSystem of(Cell cell, Moments kind, List<Molecule> molecules) {
        int atoms = molecules.stream().mapToInt(Molecule::size).sum();
        TestSystem system =
                new TestSystem(cell, new Table(3, atoms), kind, new Table(kind.columns(), atoms), new ArrayList<>());
        int first = 0;
        for (Molecule molecule : molecules) {
            for (int i = 0; i < molecule.size(); i++) {
                system.put(molecule, i, first);
            }
            first += molecule.size();
        }
        return system;
    }

    private void put(Molecule molecule, int atom, int first) {
        double[] row = molecule.moments(atom);
        for (int c = 0; c < kind.columns(); c++) {
            moments.column(c)[first + atom] = row[c];
        }
        for (int axis = 0; axis < 3; axis++) {
            positions.column(axis)[first + atom] = molecule.points()[atom].get(axis);
        }
        for (int other = 0; other < atom; other++) {
            if (molecule.excluded(other, atom)) {
                excluded.add(new Pair(first + other, first + atom));
            }
        }
    }

    public int atoms() {
        return positions.rows();
    }

    /** Places all sites and runs one pass, over all pairs. */
    public Sums sum(Summation summation, Output output) {
        Sums sums = new Sums(new Table(), new Tally());
        summation.place(cell, positions);
        summation.sum(kind, moments, output, sums.sites(), sums.totals());
        return sums;
    }

    /** The plain Ewald sum over all pairs. */
    public Sums exact(Output output) {
        return sum(new EwaldSum(Team.serial()), output);
    }

    /** The sums of a pass less the excluded pairs: the physical values that tolerances refer to. */
    public Sums physical(Sums all, Output output) {
        Sums physical = new Sums(new Table(all.sites().columns(), atoms()), new Tally());
        physical.totals().add(all.totals());
        for (int c = 0; c < all.sites().columns(); c++) {
            System.arraycopy(all.sites().column(c), 0, physical.sites().column(c), 0, atoms());
        }
        Summation direct = new EwaldSum(Team.serial());
        for (Pair pair : excluded) {
            Sums own = new TestSystem(Cell.OPEN, rows(positions, pair), kind, rows(moments, pair), List.of())
                    .sum(direct, output);
            physical.totals().addEnergy(-own.energy());
            for (int c = 0; c < 9; c++) {
                physical.totals().addVirial(c / 3, c % 3, -own.totals().virial(c / 3, c % 3));
            }
            for (int c = 0; c < own.sites().columns(); c++) {
                physical.sites().column(c)[pair.first()] -= own.sites().column(c)[0];
                physical.sites().column(c)[pair.second()] -= own.sites().column(c)[1];
            }
        }
        return physical;
    }

    /** The errors that tolerances allow, from {@link #physical} sums of the energy alone or of forces. */
    public Budget budget(Tolerances tolerances, Sums physical) {
        double force = physical.sites().columns() == 0 ? Double.POSITIVE_INFINITY : physical.rmsForce();
        double coulomb = Tolerances.COULOMB;
        return tolerances.budget(atoms(), coulomb * physical.energy(), coulomb * force, coulomb);
    }

    private static Table rows(Table table, Pair pair) {
        Table rows = new Table(table.columns(), 2);
        for (int c = 0; c < table.columns(); c++) {
            rows.column(c)[0] = table.column(c)[pair.first()];
            rows.column(c)[1] = table.column(c)[pair.second()];
        }
        return rows;
    }
}
