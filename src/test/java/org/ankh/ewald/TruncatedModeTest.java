package org.ankh.ewald;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import org.ankh.engine.Engine;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
import org.ankh.solver.Method;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class TruncatedModeTest {
    /** The interpolation error at this order is a few 1e-6 of the energy, with leaves of only 2 Å. */
    private static final double PER_CENT = 1e-3;

    @ParameterizedTest
    @CsvSource({
        "WATER, FFT, 0.01, 3",
        "WATER, FFT, 0.3, 0",
        "WATER, FMM, 0.03, 3",
        "WATER, HYBRID, 0.03, 1",
        "TRICLINIC, FFT, 0.02, 1",
        "DROPLET, FFT, 0.1, 0",
        "DROPLET, FMM, 0.1, 0"
    })
    void matchesTheBruteForceSum(Specimen specimen, Method method, double xi, int images) {
        TestSystem whole = specimen.generate(60, 1);
        Lattice lattice = whole.cell().lattice();
        Table positions =
                whole.cell().periodic() ? TruncatedSum.wrapped(lattice, whole.positions(), 0, 0, 0) : whole.positions();
        TestSystem system = new TestSystem(whole.cell(), positions, whole.kind(), whole.moments(), List.of());
        Map<Parameter, String> fixed = Map.of(
                Parameter.XI, Double.toString(xi),
                Parameter.IMAGES, Integer.toString(images),
                Parameter.ORDER, "8",
                Parameter.EQUISPACED_ORDER, "8",
                Parameter.DEPTH, "2");
        Engine engine = new Engine(Team.serial(), new Request(method, fixed, false));
        double unwanted = Double.POSITIVE_INFINITY;
        engine.prepare(system.cell(), positions, system.kind(), system.moments(), new Budget(1e-2, unwanted, unwanted));
        assertThat(system.sum(engine, Output.ENERGY).energy())
                .isCloseTo(
                        new TruncatedSum(xi, images).energy(lattice, positions, system.moments()),
                        withinPercentage(PER_CENT));
    }
}
