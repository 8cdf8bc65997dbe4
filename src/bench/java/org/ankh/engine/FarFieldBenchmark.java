package org.ankh.engine;

import java.util.concurrent.TimeUnit;
import org.ankh.domain.Domain;
import org.ankh.domain.Placement;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Plan;
import org.ankh.plan.Planner;
import org.ankh.plan.Request;
import org.ankh.plan.Requests;
import org.ankh.plan.Survey;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The far field of 7,000 water atoms in 512 leaves: the upward pass (P2M and M2M) alone, and the whole of it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 1,
        jvmArgsPrepend = {"--add-modules=jdk.incubator.vector", "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"})
public class FarFieldBenchmark {
    /** The two compressions take the single and the double M2L kernel. */
    @Param({"fft reach=1", "fmm depth=1 compression=3e-6", "fmm depth=1 compression=5e-7"})
    public String method;

    @Param({"ENERGY", "FORCES"})
    public Output output;

    private final TestSystem water = Specimen.WATER.generate(7000, 1);
    private final Table results = new Table(6, water.atoms());
    private final Tally tally = new Tally();
    private FarPass pass;

    @Setup
    public void setUp() {
        Team team = Team.serial();
        Request request = Requests.parse(method + " grid=8x8x8 order=6 virial_order=3");
        Survey survey =
                Survey.of(team.ranks(), request, water.cell(), water.positions(), water.kind(), water.moments());
        Plan plan = new Planner(request, survey, 1).choose(Budget.UNLIMITED, 1).plan();
        Placement placement = survey.region().place(plan.shape().grid(), water.cell());
        Domain domain = new Domain(team, plan.shape(), plan.balancer());
        domain.place(placement, water.positions());
        domain.load(water.moments(), water.kind().columns());
        pass = new FarPass(team, domain, plan, plan.orders(), plan.singleFar(), placement.edges(), true);
    }

    @Benchmark
    public void upward() {
        pass.begin(water.kind(), output, true);
    }

    @Benchmark
    public double whole() {
        pass.begin(water.kind(), output, true);
        pass.finish(water.kind(), output, results, tally);
        return tally.energy();
    }
}
