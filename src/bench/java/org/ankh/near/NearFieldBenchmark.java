package org.ankh.near;

import java.util.concurrent.TimeUnit;
import org.ankh.domain.Grid;
import org.ankh.fft.PairLaw;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Workers;
import org.openjdk.jmh.annotations.AuxCounters;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Every pair kernel in a whole pass, copying included. The secondary result {@code pairs} is the time of one pair. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
        value = 1,
        jvmArgsPrepend = {
            "--add-modules=jdk.incubator.vector",
            "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
            "-XX:ObjectAlignmentInBytes=64"
        })
public class NearFieldBenchmark {
    private static final Grid GRID = new Grid(12, 12, 12, true);

    @Param({
        "CHARGES:ENERGY",
        "CHARGES:FORCES",
        "DIPOLES:ENERGY",
        "DIPOLES:FORCES",
        "QUADRUPOLES:ENERGY",
        "QUADRUPOLES:FORCES",
        "QUADRUPOLES:FIELDS",
        "DIPOLE_SET:FIELDS",
        "DIPOLE_PAIR:FIELDS"
    })
    public String kernel;

    @Param({"true", "false"})
    public boolean single;

    @Param("true")
    public boolean vector;

    /** The mean number of sites in a leaf. */
    @Param("12")
    public int population;

    @Param("1")
    public int threads;

    private Workers workers;
    private NearField near;
    private Sample sample;
    private Output output;
    private Table results;
    private final Tally tally = new Tally();

    /** Counts the pairs, so that JMH divides the time by them. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Counter {
        public long pairs;
    }

    @Setup
    public void setUp() {
        Moments kind = Moments.valueOf(kernel.split(":")[0]);
        output = Output.valueOf(kernel.split(":")[1]);
        sample = Sample.dense(GRID, 1, kind, population - population / 3, population + population / 3);
        results = new Table(output.columns(kind), sample.offsets().rows());
        workers = new Workers(threads);
        near = new NearField(workers, vector, single, PairLaw.COULOMB);
    }

    @TearDown
    public void tearDown() {
        workers.close();
    }

    @Benchmark
    public void pass(Counter counter) {
        counter.pairs += near.sum(
                sample.leaves(),
                sample.edges(),
                sample.offsets(),
                sample.kind(),
                sample.moments(),
                output,
                results,
                tally);
    }
}
