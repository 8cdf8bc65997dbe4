package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.ankh.comm.Communicator;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls of several kinds in turn must settle on their plans. Planning shows as messages that a step does not send. */
class AlternationTest {
    private static final TestSystem WATER = Specimen.WATER.generate(150, 1);
    private static final double EDGE = WATER.cell().lattice().length(0);

    /** Counts what a rank sends. */
    private static final class Counting implements Communicator {
        private final Communicator inner;
        private int sent;

        Counting(Communicator inner) {
            this.inner = inner;
        }

        @Override
        public int rank() {
            return inner.rank();
        }

        @Override
        public int size() {
            return inner.size();
        }

        @Override
        public void send(int to, int tag, double[] values, int count) {
            sent++;
            inner.send(to, tag, values, count);
        }

        @Override
        public int probe(int from, int tag) {
            return inner.probe(from, tag);
        }

        @Override
        public void receive(int from, int tag, double[] values, int count) {
            inner.receive(from, tag, values, count);
        }
    }

    /** One kind of call. */
    private record Call(Box box, Sites sites, boolean fields) {
        double energy(Solver solver) {
            return fields ? solver.fields(box, sites, new Result()).energy() : solver.energy(box, sites);
        }
    }

    /** All sites on rank 0, moved away along x, with multiples of their charges and dipoles. */
    private static Sites sites(int rank, double shift, double charges, double dipoles) {
        int count = rank == 0 ? WATER.atoms() : 0;
        double[] positions = Arrays.copyOf(WATER.positions().interleave(0, 3, 1, new double[0]), 3 * count);
        Arrays.setAll(positions, i -> positions[i] + (i % 3 == 0 ? shift : 0));
        return Sites.of(positions, Arrays.copyOf(WATER.moments().interleave(0, 1, charges, new double[0]), count))
                .withDipoles(Arrays.copyOf(WATER.moments().interleave(1, 3, dipoles, new double[0]), 3 * count));
    }

    /** The same sites, half as far apart again along one axis. */
    private static Sites stretched(int rank, int axis) {
        int count = rank == 0 ? WATER.atoms() : 0;
        double[] positions = Arrays.copyOf(WATER.positions().interleave(0, 3, 1, new double[0]), 3 * count);
        Arrays.setAll(positions, i -> positions[i] * (i % 3 == axis ? 1.5 : 1));
        return Sites.of(positions, Arrays.copyOf(WATER.moments().column(0), count));
    }

    private static List<Call> round(String kind, int rank) {
        Box box = Box.rectangular(EDGE, EDGE, EDGE);
        Call permanent = new Call(box, sites(rank, 0, 1, 1), true);
        return switch (kind) {
            case "strong dipoles" -> List.of(permanent, new Call(box, sites(rank, 0, 0, 3), true));
            case "shrinking dipoles" ->
                List.of(
                        permanent,
                        new Call(box, sites(rank, 0, 0, 1), true),
                        new Call(box, sites(rank, 0, 0, 0.05), true));
            case "energies" -> List.of(new Call(box, sites(rank, 0, 2, 0), false), permanent);
            case "cells" ->
                List.of(permanent, new Call(Box.rectangular(EDGE, EDGE, 2 * EDGE), permanent.sites(), true));
            case "boundaries" -> List.of(permanent, new Call(Box.open(), permanent.sites(), true));
            case "shapes" ->
                List.of(new Call(Box.open(), stretched(rank, 0), true), new Call(Box.open(), stretched(rank, 2), true));
            default ->
                List.of(
                        new Call(Box.open(), permanent.sites(), true),
                        new Call(Box.open(), sites(rank, 40, 1, 1), true));
        };
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"strong dipoles", "shrinking dipoles", "energies", "cells", "boundaries", "places", "shapes"})
    void alternatingCallsStopPlanning(String kind) {
        LocalCommunicator.run(2, plain -> {
            Counting ranks = new Counting(plain);
            List<Call> calls = round(kind, ranks.rank());
            Solver.Builder builder =
                    Solver.builder().communicator(ranks).tolerance(1e-4).forceTolerance(3e-3);
            try (Solver solver = builder.plan(calls.get(0).box(), calls.get(0).sites());
                    Solver exact = builder.method(Method.EWALD)
                            .plan(calls.get(0).box(), calls.get(0).sites())) {
                for (int i = 0; i < 3 * calls.size(); i++) {
                    calls.get(i % calls.size()).energy(solver);
                }
                for (Call call : calls) {
                    int before = ranks.sent;
                    double energy = call.energy(solver);
                    int afterAnother = ranks.sent - before;
                    call.energy(solver);
                    int repeated = ranks.sent - before - afterAnother;
                    // An open grid that follows its sites places them twice. Planning sends four times as much.
                    boolean open = kind.equals("places") || kind.equals("shapes");
                    assertThat(afterAnother).isBetween(repeated, open ? 5 * repeated / 2 : repeated);
                    double known = call.energy(exact);
                    assertThat(energy).isCloseTo(known, within(1e-4 * Math.max(Math.abs(known), 0.1 * WATER.atoms())));
                }
            }
            return 0;
        });
    }
}
