package org.ankh.ewald;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EwaldSumTest {
    private static final Cell TRICLINIC = Cell.of(new Lattice(9, 0.5, -1, 2, 7, 0.3, -3, 1.5, 8));
    private static final List<Moments> KINDS = List.of(Moments.CHARGES, Moments.DIPOLES, Moments.QUADRUPOLES);

    private record Result(Table sites, Tally totals) {}

    private record Case(Cell cell, Table positions, Table moments) {
        /** Random charged sites, a few Å apart on a jittered line that leaves the cell. */
        static Case random(Cell cell, int count) {
            Random random = new Random(count);
            Table positions = new Table(3, count);
            Table moments = new Table(10, count);
            for (int i = 0; i < count; i++) {
                for (int c = 0; c < 10; c++) {
                    moments.column(c)[i] = random.nextGaussian() * 0.4;
                    positions.column(c % 3)[i] = (1.1 + 0.53 * (c % 3)) * i + random.nextDouble();
                }
                moments.column(6)[i] = -moments.column(4)[i] - moments.column(5)[i];
            }
            return new Case(cell, positions, moments);
        }

        Result sum(EwaldSum sum, Moments kind, Output output) {
            Result result = new Result(new Table(), new Tally());
            sum.place(cell, positions);
            sum.sum(kind, moments, output, result.sites(), result.totals());
            return result;
        }

        Result sum(Moments kind, Output output) {
            return sum(new EwaldSum(Team.serial()), kind, output);
        }

        double energy(Moments kind) {
            return sum(kind, Output.ENERGY).totals().energy();
        }

        Case rows(int from, int to) {
            return new Case(cell, slice(positions, from, to), slice(moments, from, to));
        }

        Case copy() {
            return rows(0, positions.rows());
        }
    }

    static List<Cell> boundaries() {
        return List.of(TRICLINIC, Cell.OPEN);
    }

    static List<Case> awkwardCases() {
        return List.of(
                Case.random(TRICLINIC, 30),
                Case.random(TRICLINIC, 1),
                Case.random(Cell.of(Lattice.box(2, 2.5, 3)), 2),
                Case.random(Cell.of(Lattice.box(900, 3, 4)), 12),
                Case.random(Cell.of(Lattice.box(150, 3, 200)), 12),
                Case.random(Cell.of(new Lattice(6, 0, 0, 61, 5, 0, -40, 93, 7)), 9),
                Case.random(Cell.of(new Lattice(0, 30, 0, 30, 0, 0, 15, 15, 15)), 400));
    }

    @Test
    void givesMadelungConstants() {
        Cell faceCentred = Cell.of(new Lattice(0, 1, 1, 1, 0, 1, 1, 1, 0));
        Cell cube = Cell.of(Lattice.box(1, 1, 1));
        assertThat(ionPair(faceCentred, 1)).isCloseTo(-1.7475645946331822, within(1e-13));
        assertThat(ionPair(cube, 0.5) * Math.sqrt(0.75)).isCloseTo(-1.7626747730709883, within(1e-13));
        assertThat(ionPair(faceCentred, 0.5) * Math.sqrt(0.75)).isCloseTo(-1.6380550533887894, within(1e-13));
    }

    private static double ionPair(Cell cell, double offset) {
        Case pair = new Case(cell, new Table(3, 2), new Table(1, 2));
        IntStream.range(0, 3).forEach(axis -> pair.positions().column(axis)[1] = offset);
        pair.moments().column(0)[0] = 1;
        pair.moments().column(0)[1] = -1;
        return pair.energy(Moments.CHARGES);
    }

    @Test
    void givesTheWignerAndLorentzEnergiesOfOneSite() {
        Case single = new Case(Cell.of(Lattice.box(1, 1, 1)), new Table(3, 1), new Table(4, 1));
        single.moments().column(0)[0] = 1;
        single.moments().column(3)[0] = 1;
        double wigner = -2.8372974794806 / 2;
        assertThat(single.energy(Moments.CHARGES)).isCloseTo(wigner, within(1e-12));
        assertThat(single.energy(Moments.DIPOLES)).isCloseTo(wigner - 2 * Math.PI / 3, within(1e-12));
    }

    @Test
    void givesTheEnergyOfAxialMultipolesInVacuum() {
        Case pair = new Case(Cell.OPEN, new Table(3, 2), new Table(10, 2));
        pair.positions().column(2)[1] = 2;
        pair.moments().column(0)[0] = 1;
        pair.moments().column(3)[1] = 1;
        for (int a = 0; a < 3; a++) {
            Arrays.fill(pair.moments().column(4 + a), a == 2 ? 2.0 / 3 : -1.0 / 3);
        }
        // Each Θ acts as ∂²/∂z², so the terms are derivatives 1 to 4 of 1/z.
        assertThat(pair.energy(Moments.QUADRUPOLES))
                .isCloseTo(-1.0 / 4 + 2.0 / 8 - 6.0 / 16 + 24.0 / 32, within(1e-15));
    }

    @ParameterizedTest
    @MethodSource("awkwardCases")
    void doesNotDependOnTheSplitting(Case system) {
        for (Moments kind : KINDS) {
            for (Output output : Output.values()) {
                Result other = system.sum(new EwaldSum(Team.serial(), 0.7), kind, output);
                assertClose(other, system.sum(kind, output), 1e-11);
                assertThat(other.totals().energy())
                        .isCloseTo(system.energy(kind), within(1e-11 * Math.abs(system.energy(kind))));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("boundaries")
    void gradientsTorquesAndVirialAreDerivativesOfTheEnergy(Cell cell) {
        Case system = Case.random(cell, 6);
        for (Moments kind : KINDS) {
            Result result = system.sum(kind, Output.FORCES);
            for (int c = 0; c < result.sites().columns(); c++) {
                int axis = c % 3;
                assertDerivative(
                        result.sites().column(c)[2],
                        c < 3
                                ? step -> moved(system, axis, step).energy(kind)
                                : step -> turned(system, axis, -step).energy(kind));
            }
            for (int c = 0; c < 9; c++) {
                int a = c / 3;
                int b = c % 3;
                assertDerivative(
                        result.totals().virial(a, b),
                        step -> strained(system, a, b, step).energy(kind));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("boundaries")
    void fieldsAreThoseThatAProbeFeels(Cell cell) {
        Case system = Case.random(cell, 6);
        IntStream.range(0, 10).forEach(c -> system.moments().column(c)[2] = 0);
        for (Moments kind : KINDS) {
            Table fields = system.sum(kind, Output.FIELDS).sites();
            assertDerivative(fields.column(0)[2], step -> {
                Case charged = system.copy();
                charged.moments().column(0)[2] = step;
                return charged.energy(kind);
            });
            for (int c = 0; c < 12; c++) {
                int axis = c % 3;
                int of = c / 3;
                int column = of == 0 ? 1 + axis : 4 + Moments.symmetric(axis, of - 1);
                assertDerivative(
                        fields.column(column)[2],
                        step -> moved(system, axis, step)
                                .sum(kind, Output.FIELDS)
                                .sites()
                                .column(of)[2]);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("boundaries")
    void aPairOfDipoleSetsGivesTheFieldOfEach(Cell cell) {
        Case pair = Case.random(cell, 11);
        Table both = pair.sum(Moments.DIPOLE_PAIR, Output.FIELDS).sites();
        for (int c = 0; c < 6; c++) {
            Case alone = new Case(cell, pair.positions(), new Table(4, 11));
            for (int a = 0; a < 3; a++) {
                System.arraycopy(
                        pair.moments().column(c / 3 * 3 + a), 0, alone.moments().column(1 + a), 0, 11);
            }
            Table fields = alone.sum(Moments.DIPOLES, Output.FIELDS).sites();
            assertThat(both.column(c)).containsExactly(fields.column(1 + c % 3), within(1e-13));
        }
    }

    @Test
    void threadsChangeNoBitAndRanksOnlyTheRounding() {
        Case system = Case.random(TRICLINIC, 100);
        Result serial = system.sum(Moments.QUADRUPOLES, Output.FORCES);
        try (Team team = Team.of(LocalCommunicator.single(), 3)) {
            assertClose(system.sum(new EwaldSum(team), Moments.QUADRUPOLES, Output.FORCES), serial, 0);
        }
        int[] cuts = {0, 0, 70, 71, 100, 100};
        LocalCommunicator.run(5, communicator -> {
            int from = cuts[communicator.rank()];
            int to = cuts[communicator.rank() + 1];
            Result own = system.rows(from, to)
                    .sum(new EwaldSum(Team.of(communicator, 1)), Moments.QUADRUPOLES, Output.FORCES);
            assertClose(own, new Result(slice(serial.sites(), from, to), serial.totals()), 1e-13);
            return own;
        });
    }

    private static void assertClose(Result actual, Result expected, double tolerance) {
        double[] sites = values(expected);
        double scale = Arrays.stream(sites).map(Math::abs).max().orElseThrow();
        assertThat(values(actual)).containsExactly(sites, within(tolerance * scale));
    }

    private static double[] values(Result result) {
        Table table = result.sites();
        int cells = table.rows() * table.columns();
        double[] values = new double[cells + 10];
        for (int i = 0; i < cells; i++) {
            values[i] = table.column(i / table.rows())[i % table.rows()];
        }
        System.arraycopy(result.totals().values(), 2, values, cells, 9);
        values[cells + 9] = result.totals().energy();
        return values;
    }

    private static void assertDerivative(double actual, DoubleUnaryOperator function) {
        double step = 2e-4;
        double near = function.applyAsDouble(step) - function.applyAsDouble(-step);
        double far = function.applyAsDouble(2 * step) - function.applyAsDouble(-2 * step);
        assertThat(actual).isCloseTo((8 * near - far) / (12 * step), within(1e-9));
    }

    private static Case moved(Case system, int axis, double step) {
        Case moved = system.copy();
        moved.positions().column(axis)[2] += step;
        return moved;
    }

    /** Rotates the moments of site 2 to first order, which is exact for the derivative. */
    private static Case turned(Case system, int axis, double angle) {
        Case turned = system.copy();
        int a = (axis + 1) % 3;
        int b = (axis + 2) % 3;
        double[][] generator = new double[3][3];
        generator[a][b] = -angle;
        generator[b][a] = angle;
        Table old = system.moments();
        for (int i = 0; i < 3; i++) {
            for (int k = 0; k < 3; k++) {
                turned.moments().column(1 + i)[2] += generator[i][k] * old.column(1 + k)[2];
                for (int j = i; j < 3; j++) {
                    turned.moments().column(4 + Moments.symmetric(i, j))[2] += generator[i][k]
                                    * old.column(4 + Moments.symmetric(k, j))[2]
                            + generator[j][k] * old.column(4 + Moments.symmetric(i, k))[2];
                }
            }
        }
        return turned;
    }

    private static Case strained(Case system, int a, int b, double strain) {
        Table positions = system.copy().positions();
        for (int i = 0; i < positions.rows(); i++) {
            positions.column(a)[i] += strain * positions.column(b)[i];
        }
        Lattice lattice = system.cell().lattice();
        double[] vectors = new double[9];
        Arrays.setAll(
                vectors, c -> lattice.vector(c / 3, c % 3) + (c % 3 == a ? strain * lattice.vector(c / 3, b) : 0));
        return new Case(new Cell(system.cell().periods(), new Lattice(vectors)), positions, system.moments());
    }

    private static Table slice(Table table, int from, int to) {
        Table slice = new Table(table.columns(), to - from);
        for (int c = 0; c < table.columns(); c++) {
            System.arraycopy(table.column(c), from, slice.column(c), 0, to - from);
        }
        return slice;
    }
}
