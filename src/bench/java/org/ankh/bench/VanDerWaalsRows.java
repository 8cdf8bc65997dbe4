package org.ankh.bench;

import java.util.List;
import org.ankh.bench.Measurements.Peers;

/** The measurements of the van der Waals term alone, over Tinker's own steps of dynamics. */
record VanDerWaalsRows(Product product, Peers peers) {
    private static final String PHASE = "timing.phases.van_der_waals";

    /** The protein's cell ten times. */
    private static final String TENFOLD = "1x2x5";

    List<Figure> againstTinker(Case task) {
        Timing peer = peers.tinker().get().vanDerWaals(task);
        return List.of(Figure.speedUp(label(task, "Tinker"), overSteps(task), peer));
    }

    List<Figure> againstGromacs(Case task) {
        Answer exact = peers.tinker().get().vanDerWaalsEnergy(task.system());
        Timing peer = new GromacsLennardJones(peers.gromacs().get()).warm(task, exact);
        return List.of(Figure.speedUp(label(task, "GROMACS"), overSteps(task), peer));
    }

    private static String label(Case task, String peer) {
        return "`" + task.system() + "`, van der Waals forces, 1 fs steps, against " + peer;
    }

    /**
     * The mean time with the rebuilds of the neighbour list, and the error of the last frame against Tinker's value.
     */
    private Timing overSteps(Case task) {
        Tinker tinker = peers.tinker().get();
        Trajectory trajectory = tinker.dynamics(task).trajectory();
        Timing run = product.phaseOverSteps(task.with("--van-der-waals"), trajectory, PHASE);
        Answer answer = new Answer(run.number("energy.van_der_waals"), Answer.NO_FORCES);
        return Timing.of(Product.NAME, task, run.seconds(), answer, tinker.vanDerWaalsEnergy(trajectory.last()))
                .with(run.fields());
    }

    List<Figure> growth(Case task) {
        Timing small = repeated(task);
        Case tenfold = new Case(task.system(), TENFOLD, task.workload(), task.options());
        Timing large = repeated(tenfold);
        double perAtom = large.seconds() / small.seconds() / tenfold.copyCount();
        String label = "`" + task.system() + "`, van der Waals forces, time for each atom at ten times the size";
        return List.of(new Figure(label, perAtom, "×", List.of(large, small)));
    }

    private Timing repeated(Case task) {
        return product.phase(task.with("--van-der-waals"), PHASE);
    }
}
