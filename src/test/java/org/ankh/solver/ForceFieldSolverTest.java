package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.plan.Tolerances;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class ForceFieldSolverTest {
    private static final Transcript SYSTEM = Transcript.of(TinkerValuesTest.FOLDER.resolve("triclinic.xyz"));
    private static final int[] ALL = IntStream.range(0, SYSTEM.atoms()).toArray();
    private static final long[] GROUPS = {0, 0, 0, 1, 1, 1, 2, 2, 3};

    private static ForceField.Builder bonded(ForceField.Builder builder, int[] own, LongUnaryOperator index) {
        return SYSTEM.describe(builder, own, index)
                .scales(Scaling.PERMANENT, 0, 0, 0.4, 0.8)
                .groups(Arrays.stream(own).mapToLong(atom -> GROUPS[atom % 9]).toArray());
    }

    @Test
    void bondsAndExplicitPairsBothGiveTinkersValues() {
        ForceField byBonds = bonded(ForceField.builder(ALL.length), ALL, atom -> atom)
                .bonds(SYSTEM.bonds(atom -> true, atom -> atom))
                .build();
        ForceField byPairs = SYSTEM.withExplicitPairs(
                        SYSTEM.describe(ForceField.builder(ALL.length), ALL, atom -> atom))
                .build();
        for (ForceField forceField : List.of(byBonds, byPairs)) {
            double[] positions = Transcript.scattered(SYSTEM.box(), SYSTEM.positions(), ALL, new Random(1));
            Snapshot.exact(forceField, SYSTEM.box(), positions)
                    .assertWithin(1e-8, 1e-6, TinkerValuesTest.tinker("triclinic"));
        }
    }

    @Test
    void anExplicitPairReplacesTheScaleOfItsBond() {
        ForceField.Builder builder =
                ForceField.builder(3).charges(new double[] {1, 2, 3}).bonds(new long[] {0, 1, 1, 2});
        ForceField forceField =
                builder.scaledPairs(new long[] {2, 0}, new double[] {0.5}).build();
        Snapshot found = Snapshot.exact(forceField, Box.open(), new double[] {0, 0, 0, 1, 0, 0, 2, 0, 0});
        assertThat(found.permanent()).isCloseTo(0.5 * 3 / 2 * Tolerances.COULOMB, within(1e-9));
    }

    /** The indices are sparse, and the ranks that describe an atom, list its bonds and pass it all differ. */
    @ParameterizedTest
    @CsvSource({"2, AUTO", "5, EWALD"})
    void ranksDescribePartsAndPassOtherAtomsAtEachStep(int size, Method method) {
        LongUnaryOperator index = atom -> 1_000_003L * atom * atom + 7;
        LocalCommunicator.run(size, ranks -> {
            int[] described = Transcript.deal(ALL.length, ranks, 1);
            ForceField part = bonded(ForceField.builder(indices(described, index)), described, index)
                    .bonds(SYSTEM.bonds(atom -> atom % size == ranks.rank(), index))
                    .build();
            Random random = new Random(ranks.rank());
            IntFunction<Atoms> atomsAt = step -> {
                int[] own = Transcript.deal(ALL.length, ranks, step);
                return Atoms.of(
                        Transcript.scattered(SYSTEM.box(), SYSTEM.positions(), own, random), indices(own, index));
            };
            Solver.Builder builder = Solver.builder().communicator(ranks).method(method);
            try (ForceFieldSolver solver = builder.plan(part, SYSTEM.box(), atomsAt.apply(2))) {
                for (int step : new int[] {3, 4, 4, 2}) {
                    ForceFieldResult result =
                            solver.forcesAndVirial(SYSTEM.box(), atomsAt.apply(step), new ForceFieldResult());
                    Snapshot.gather(result, Transcript.deal(ALL.length, ranks, step), ALL.length, ranks)
                            .assertWithin(1e-5, 5e-4, TinkerValuesTest.tinker("triclinic"));
                }
            }
            return 0;
        });
    }

    /** A 1-4 pair is longer than half the cell, so its nearest image is not the one that the bonds lead to. */
    @Test
    void scaledPairsFollowTheBondsThroughASmallCell() {
        double[] positions = {0, 0, 0, 1.2, 0.5, 0, 2.4, 0, 0, 3.6, 0.5, 0};
        double[] charges = {1, 0, 0, -1};
        Box box = Box.rectangular(5, 6, 7);
        ForceField chain = ForceField.builder(4)
                .charges(charges)
                .bonds(new long[] {0, 1, 1, 2, 2, 3})
                .scales(Scaling.PERMANENT, 0, 0, 0.25, 1)
                .build();
        double bare = Snapshot.exact(ForceField.builder(4).charges(charges).build(), box, positions)
                .permanent();
        double[] wrapped = Transcript.scattered(box, positions, new int[] {0, 1, 2, 3}, new Random(2));
        assertThat(Snapshot.exact(chain, box, wrapped).permanent())
                .isCloseTo(bare + 0.75 * Tolerances.COULOMB / Math.hypot(3.6, 0.5), within(1e-8));
    }

    @Test
    void aResultHoldsOnlyWhatWasAskedFor() {
        ForceField pair = ForceField.builder(2)
                .charges(new double[] {1, 0})
                .polarizabilities(new double[] {0, 1.5}, new double[2])
                .build();
        Atoms atoms = Atoms.of(new double[] {0, 0, 0, 0, 0, 3});
        ForceFieldResult result = new ForceFieldResult();
        try (ForceFieldSolver solver = Solver.builder().coulombConstant(1).planEnergy(pair, Box.open(), atoms)) {
            assertThat(solver.forcesAndVirial(Box.open(), atoms, result).virial()[8])
                    .isCloseTo(2 * 1.5 / 81, within(1e-6));
            assertThat(solver.forces(Box.open(), atoms, result).virial()).isEmpty();
            assertThat(result.forces()[5]).isCloseTo(-2 * 1.5 / 243, within(1e-6));
            assertThat(solver.energy(Box.open(), atoms, result).forces()).isEmpty();
            assertThat(result.polarization()).isCloseTo(-1.5 / 81 / 2, within(1e-7));
            assertThat(result.inducedDipoles()[5]).isCloseTo(1.5 / 9, within(1e-6));
            solver.update(ForceField.builder(2).charges(new double[] {1, 6}).build());
            assertThat(solver.energy(Box.open(), atoms, result).energy()).isCloseTo(2, within(1e-5));
            assertThat(result.inducedDipoles()).isEmpty();
        }
    }

    @Test
    void oneRanksMistakeIsThrownOnAllAndTheSolverRecovers() {
        ForceField pair = ForceField.builder(2).charges(new double[] {1, 1}).build();
        LocalCommunicator.run(2, ranks -> {
            boolean wrong = ranks.rank() == 1;
            double[] position = {0, 0, 4.0 * ranks.rank()};
            Atoms good = Atoms.of(position, new long[] {ranks.rank()});
            Map<String, Atoms> mistakes = new TreeMap<>(Map.of(
                    "index 0 is passed twice", Atoms.of(new double[6], new long[] {0, 1}),
                    "no atom with index 2", Atoms.of(position, new long[] {2}),
                    "no atom with index -1", Atoms.of(position, new long[] {-1}),
                    "index 1 is not a finite number", Atoms.of(new double[] {0, Double.NaN, 0}, new long[] {1})));
            Solver.Builder builder = Solver.builder().communicator(ranks);
            Atoms lacking = wrong ? Atoms.of(new double[0]) : good;
            assertThatThrownBy(() -> builder.plan(pair, Box.open(), lacking))
                    .hasMessageContaining("2 atoms, but 1 were passed");
            try (ForceFieldSolver solver = builder.plan(pair, Box.open(), good)) {
                ForceFieldResult result = new ForceFieldResult();
                mistakes.forEach((cause, atoms) -> {
                    assertThatThrownBy(() -> builder.plan(pair, Box.open(), wrong ? atoms : good))
                            .hasMessageContaining(cause);
                    assertThatThrownBy(() -> solver.forces(Box.open(), wrong ? atoms : good, result))
                            .isInstanceOf(IllegalArgumentException.class)
                            .hasMessageContaining(cause);
                    assertThat(solver.forces(Box.open(), good, result).energy())
                            .isCloseTo(Tolerances.COULOMB / 4, within(1e-3));
                });
                assertThatThrownBy(() -> solver.forces(Box.open(), lacking, result))
                        .hasMessageContaining("no rank passes the atom with index 1");
                assertThatThrownBy(() ->
                                solver.forces(Box.open(), Atoms.of(new double[3], new long[] {ranks.rank()}), result))
                        .isInstanceOf(IllegalStateException.class);
                assertThat(solver.forces(Box.open(), good, result).energy())
                        .isCloseTo(Tolerances.COULOMB / 4, within(1e-3));
            }
            return 0;
        });
    }

    @Test
    void aDescriptionThatOnlyAllRanksCanCheckIsRefusedOnAll() {
        Map<String, UnaryOperator<ForceField.Builder>> mistakes = new TreeMap<>(Map.of(
                "index 0 is described twice", own -> ForceField.builder(new long[] {0, 1}),
                "no atom with index 9, which a bond", own -> own.bonds(new long[] {1, 9}),
                "has a bond to itself", own -> own.bonds(new long[] {1, 1}),
                "no atom with index 5", own -> own.frames(new LocalFrame[] {LocalFrame.Z_ONLY}, new long[] {5, -1, -1}),
                "at two different scales", own -> own.scaledPairs(new long[] {0, 1, 1, 0}, new double[] {0, 0.5})));
        LocalCommunicator.run(2, ranks -> {
            long[] index = {ranks.rank()};
            Atoms atoms = Atoms.of(new double[] {0, 0, 2.0 * ranks.rank()}, index);
            mistakes.forEach((cause, mistake) -> {
                ForceField.Builder own = ForceField.builder(index).charges(new double[] {1});
                ForceField part = (ranks.rank() == 1 ? mistake.apply(own) : own).build();
                assertThatThrownBy(() -> Solver.builder().communicator(ranks).plan(part, Box.open(), atoms))
                        .isInstanceOf(IllegalArgumentException.class)
                        .hasMessageContaining(cause);
            });
            return 0;
        });
    }

    @Test
    void mistakesInArraysAreNamed() {
        assertThatThrownBy(() -> ForceField.builder(2).dipoles(new double[3]))
                .hasMessage("2 atoms need 6 values of dipoles, not 3");
        assertThatThrownBy(() -> ForceField.builder(1).charges(new double[] {Double.NaN}))
                .hasMessageContaining("not a finite number");
        assertThatThrownBy(() -> ForceField.builder(1).polarizabilities(new double[] {-1}, new double[1]))
                .hasMessageContaining("negative");
        assertThatThrownBy(() -> ForceField.builder(2).bonds(new long[] {0})).hasMessageContaining("two indices each");
        assertThatThrownBy(() ->
                        ForceField.builder(1).frames(new LocalFrame[] {LocalFrame.BISECTOR}, new long[] {1, 1, -1}))
                .hasMessageContaining("needs 2 different other atoms");
        assertThatThrownBy(() -> Atoms.of(new double[4])).hasMessageContaining("threes");
    }

    /**
     * Each rank describes and passes one copy of a water box, so that the system grows with the ranks. A rank gets no
     * atoms but those that are sent to it, so work on all of them would show in the bytes, 2.4 times as many.
     */
    @Test
    void aRanksPolarizedStepDoesNotGrowWithTheSystem() {
        assertThat(busiestStep(4)).isLessThan(1.5 * busiestStep(3));
    }

    private static double busiestStep(int side) {
        Transcript water = Transcript.of(Path.of("examples/water.xyz"));
        int[] own = IntStream.range(0, water.atoms()).toArray();
        double edge = water.box().vectors()[0];
        Box box = Box.rectangular(side * edge, side * edge, side * edge);
        return Collections.max(LocalCommunicator.run(side * side * side, ranks -> {
            LongUnaryOperator index = atom -> (long) ranks.rank() * own.length + atom;
            ForceField part = water.describe(ForceField.builder(indices(own, index)), own, index)
                    .bonds(water.bonds(atom -> true, index))
                    .groups(new long[own.length])
                    .build();
            int[] copy = {ranks.rank() % side, ranks.rank() / side % side, ranks.rank() / side / side};
            double[] positions = new double[3 * own.length];
            Arrays.setAll(positions, i -> water.positions()[i] + edge * copy[i % 3]);
            Atoms atoms = Atoms.of(positions, indices(own, index));
            Solver.Builder builder = Solver.builder()
                    .communicator(ranks)
                    .polarization(Polarization.DIRECT)
                    .tolerance(1e-2)
                    .forceTolerance(1e-2);
            builder.parameter("grid", 4 * side + "x" + 4 * side + "x" + 4 * side)
                    .parameter("depth", 2)
                    .parameter("order", 4);
            try (ForceFieldSolver solver = builder.planEnergy(part, box, atoms)) {
                solver.energy(box, atoms, new ForceFieldResult());
                solver.energy(box, atoms, new ForceFieldResult());
                return (double) solver.work().get("bytes");
            }
        }));
    }

    private static long[] indices(int[] atoms, LongUnaryOperator index) {
        return Arrays.stream(atoms).asLongStream().map(index).toArray();
    }
}
