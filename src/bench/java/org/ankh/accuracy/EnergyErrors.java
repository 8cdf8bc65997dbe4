package org.ankh.accuracy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ankh.engine.Engine;
import org.ankh.ewald.EwaldSum;
import org.ankh.ewald.TruncatedSum;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.GlobalMoments;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
import org.ankh.solver.Method;
import org.ankh.testing.TestSystem;

/**
 * Energies of a box of multipoles over all pairs, bonded ones included. One energy's error is a sum of random signs and
 * can be small by luck, so the box is cut from its lattice at several places.
 */
final class EnergyErrors {
    static final int DEPTH = 2;

    private static final int CUTS = 8;

    /** Every parameter is set by hand, so the budget decides nothing. */
    private static final Budget ANY_ENERGY = new Budget(1e6, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    private final Team team;
    private final Lattice lattice;
    private final List<TestSystem> cuts;

    EnergyErrors(Team team, Configuration box, boolean periodic) {
        this.team = team;
        lattice = box.cell().lattice();
        Table moments = GlobalMoments.of(box);
        Random random = new Random(1);
        Cell cell = periodic ? box.cell() : Cell.OPEN;
        cuts = Stream.generate(() -> TruncatedSum.wrapped(
                        lattice, box.positions(), random.doubles(3).toArray()))
                .limit(CUTS)
                .map(positions -> new TestSystem(cell, positions, Moments.QUADRUPOLES, moments, List.of()))
                .toList();
    }

    /** The RMS over the cuts of the relative error. */
    static double error(double[] energies, double[] exact) {
        return Math.sqrt(IntStream.range(0, CUTS)
                .mapToDouble(cut -> Math.pow(energies[cut] / exact[cut] - 1, 2) / CUTS)
                .sum());
    }

    /** The Ewald sum, or the direct Coulomb sum. */
    double[] exact() {
        return energies(new EwaldSum(team));
    }

    double[] bruteForce(TruncatedSum sum) {
        return cuts.stream()
                .mapToDouble(cut -> sum.energy(lattice, cut.positions(), cut.moments()))
                .toArray();
    }

    /** ANKH-FFT, with any parameters that select the truncated sum. */
    double[] interpolated(Map<Parameter, String> kernel, int chebyshev, int equispaced) {
        Map<Parameter, String> fixed = new HashMap<>(kernel);
        fixed.put(Parameter.ORDER, Integer.toString(chebyshev));
        fixed.put(Parameter.EQUISPACED_ORDER, Integer.toString(equispaced));
        fixed.put(Parameter.DEPTH, Integer.toString(DEPTH));
        fixed.put(Parameter.REACH, "1");
        fixed.put(Parameter.PRECISION, "double");
        Engine engine = new Engine(team, new Request(Method.FFT, fixed, false));
        TestSystem first = cuts.get(0);
        engine.prepare(first.cell(), first.positions(), first.kind(), first.moments(), ANY_ENERGY);
        return energies(engine);
    }

    private double[] energies(Summation summation) {
        return cuts.stream()
                .mapToDouble(cut -> cut.sum(summation, Output.ENERGY).energy())
                .toArray();
    }
}
