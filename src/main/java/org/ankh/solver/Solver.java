package org.ankh.solver;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import org.ankh.comm.Communicator;
import org.ankh.engine.ToleranceControl;
import org.ankh.forcefield.ForceFieldModel;
import org.ankh.forcefield.ForceFieldStep;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.PlanPreview;
import org.ankh.kernel.Vectors;
import org.ankh.model.Output;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Team;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * Sums the electrostatic interactions of all pairs of sites: the tinfoil lattice sum with a neutralising background, or
 * the direct sum in open space. No pair is excluded: for bonded scaling, see {@link ForceFieldSolver}.
 *
 * <p>Positions, moments and the cell may change from call to call. The plan is kept for as long as it holds the
 * tolerances, and is remade when it would not. Equal calls give equal bits, on any number of threads.
 *
 * <p>On several ranks every call is collective. Each rank passes any subset of the sites, possibly none and possibly
 * another at each call, and gets their results in its own order. A solver serves one thread at a time.
 *
 * <p>Sites that coincide or are not finite, and tolerances that cannot be met, are an {@link IllegalArgumentException}
 * on every rank.
 */
public final class Solver implements AutoCloseable {
    private final Team team;
    private final ToleranceControl control;
    private final SiteCalculation calculation;

    private Solver(Team team, ToleranceControl control, SiteCalculation calculation) {
        this.team = team;
        this.control = control;
        this.calculation = calculation;
    }

    /**
     * Starts a plan.
     *
     * @return a builder with the default settings
     */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Computes the energy alone, which is several times cheaper than with forces.
     *
     * @param box the boundary
     * @param sites this rank's sites
     * @return the energy of all ranks' sites, in kcal/mol
     */
    public double energy(Box box, Sites sites) {
        control.evaluate(calculation.load(box, sites, Output.ENERGY));
        return calculation.energy();
    }

    /**
     * Computes the energy, forces, torques and virial.
     *
     * @param box the boundary
     * @param sites this rank's sites
     * @param result where they go
     * @return {@code result}
     */
    public Result forces(Box box, Sites sites, Result result) {
        control.evaluate(calculation.load(box, sites, Output.FORCES));
        return calculation.into(result, control.plans());
    }

    /**
     * Computes the energy, and the potential, field and field gradient at each site.
     *
     * @param box the boundary
     * @param sites this rank's sites
     * @param result where they go
     * @return {@code result}
     */
    public Result fields(Box box, Sites sites, Result result) {
        control.evaluate(calculation.load(box, sites, Output.FIELDS));
        return calculation.into(result, control.plans());
    }

    /**
     * The method that runs.
     *
     * @return never {@link Method#AUTO}
     */
    public Method method() {
        return control.plan().method();
    }

    /**
     * What the planner chose.
     *
     * @return the names and values that {@link Builder#parameter} takes
     */
    public Map<String, Object> parameters() {
        return control.plan().parameters();
    }

    /**
     * How often the solver has planned. The logger {@code org.ankh.plans} says why it made each plan after the first.
     *
     * @return the number of plans made so far, the first included
     */
    public int plans() {
        return control.plans();
    }

    /** Ends the solver's threads. The communicator stays open. */
    @Override
    public void close() {
        team.close();
    }

    /** The settings of a solver. All ranks must make the same ones, apart from the threads. */
    public static final class Builder {
        private final Map<Parameter, String> fixed = new EnumMap<>(Parameter.class);
        private Tolerances tolerances = Tolerances.DEFAULT;
        private Method method = Method.AUTO;
        private Communicator communicator = LocalCommunicator.single();
        private int threads = 1;
        private @Nullable Double coulomb;
        private SiteCalculation.@Nullable Size expected;
        private @Nullable Polarization polarization;
        boolean predictor;
        private ToleranceControl.Policy policy = ToleranceControl.Policy.REPLAN;
        private boolean portable;

        private Builder() {}

        /**
         * Bounds the energy's error by this times max(|E|, 0.1 kcal/mol for each site).
         *
         * @param tolerance from 1e-8 to 1e-2; 1e-5 unless set
         * @return this builder
         */
        public Builder tolerance(double tolerance) {
            tolerances = new Tolerances(tolerance, tolerances.force());
            return this;
        }

        /**
         * Bounds the RMS force error by this times max(RMS force, 1 kcal/mol/Å), and the virial's relative error by ten
         * times this. Fields come from the same expansions as forces.
         *
         * @param tolerance from 1e-6 to 1e-2; 5e-4 unless set
         * @return this builder
         */
        public Builder forceTolerance(double tolerance) {
            tolerances = new Tolerances(tolerances.energy(), tolerance);
            return this;
        }

        /**
         * Makes the tolerances relative to these sizes instead of the solver's own results. A caller that excludes
         * bonded pairs should give its sizes after the exclusion, which are several times smaller.
         *
         * @param energy the size of the whole system's energy, in kcal/mol
         * @param rmsForce in kcal/mol/Å
         * @return this builder
         */
        public Builder relativeTo(double energy, double rmsForce) {
            Checks.require(
                    Double.isFinite(energy) && Double.isFinite(rmsForce) && rmsForce >= 0,
                    "the sizes must be finite, and the force not negative");
            expected = new SiteCalculation.Size(energy, rmsForce);
            return this;
        }

        /**
         * Sets the method.
         *
         * @param chosen {@link Method#AUTO} unless set
         * @return this builder
         */
        public Builder method(Method chosen) {
            method = chosen;
            return this;
        }

        /**
         * Sets one of the planner's parameters by hand. An order or a compression set so overrides the tolerances.
         *
         * @param name as in {@link Solver#parameters}
         * @param value a number, or text such as {@code "12x12x16"}
         * @return this builder
         */
        public Builder parameter(String name, Object value) {
            fixed.put(Parameter.labelled(name), value.toString());
            return this;
        }

        /**
         * Shares the work among ranks.
         *
         * @param ranks such as {@code new MpjCommunicator(MPI.COMM_WORLD)}; this process alone unless set
         * @return this builder
         */
        public Builder communicator(Communicator ranks) {
            communicator = ranks;
            return this;
        }

        /**
         * Sets this rank's threads.
         *
         * @param count the calling thread included; 1 unless set
         * @return this builder
         */
        public Builder threads(int count) {
            Checks.require(count >= 1, "a solver needs at least one thread");
            threads = count;
            return this;
        }

        /**
         * Sets the Coulomb constant.
         *
         * @param constant in kcal·Å/(mol·e²); 332.0637133, or a file's own, unless set
         * @return this builder
         */
        public Builder coulombConstant(double constant) {
            Checks.require(constant > 0 && Double.isFinite(constant), "the Coulomb constant must be positive");
            coulomb = constant;
            return this;
        }

        /**
         * Does without the Vector API. The portable loops are slower once warm, but quicker to start.
         *
         * @param only whether to use them even where vectors are available; false unless set
         * @return this builder
         */
        public Builder portable(boolean only) {
            portable = only;
            return this;
        }

        /**
         * Overrides a force field's polarization. It has no effect on bare sites, or if no atom is polarizable.
         *
         * @param mode {@link ForceField#polarization} unless set
         * @return this builder
         */
        public Builder polarization(Polarization mode) {
            polarization = mode;
            return this;
        }

        /**
         * Declares that calls on a force field are consecutive, equal steps of dynamics, so that the induced dipoles
         * can start from an extrapolation. The tolerances hold either way. A call at unchanged positions is no step.
         *
         * @param consecutive false unless set
         * @return this builder
         */
        public Builder predictor(boolean consecutive) {
            predictor = consecutive;
            return this;
        }

        /**
         * Says whether the solver may replace its first plan. If not, a call whose tolerances that plan cannot hold is
         * an {@link IllegalStateException} on every rank, and a plan that has only become slow is kept.
         *
         * @param allowed true unless set
         * @return this builder
         */
        public Builder replanning(boolean allowed) {
            policy = allowed ? ToleranceControl.Policy.REPLAN : ToleranceControl.Policy.ONE_PLAN;
            return this;
        }

        /**
         * Plans for energies, forces and fields. It takes as long as a few evaluations.
         *
         * @param box the boundary
         * @param sites this rank's sites in a typical configuration
         * @return the solver
         */
        public Solver plan(Box box, Sites sites) {
            return plan(box, sites, Output.FORCES);
        }

        /**
         * Plans for energies alone. A later call for forces or fields plans again.
         *
         * @param box the boundary
         * @param sites this rank's sites in a typical configuration
         * @return the solver
         */
        public Solver planEnergy(Box box, Sites sites) {
            return plan(box, sites, Output.ENERGY);
        }

        /**
         * Plans for the energy, the forces and the virial of a force field. It takes as long as a few evaluations.
         *
         * @param forceField the parameters
         * @param box the boundary
         * @param atoms this rank's atoms in a typical configuration
         * @return the solver
         */
        public ForceFieldSolver plan(ForceField forceField, Box box, Atoms atoms) {
            return plan(forceField, box, atoms, true);
        }

        /**
         * Plans for the energy of a force field alone. A later call for forces plans again.
         *
         * @param forceField the parameters
         * @param box the boundary
         * @param atoms this rank's atoms in a typical configuration
         * @return the solver
         */
        public ForceFieldSolver planEnergy(ForceField forceField, Box box, Atoms atoms) {
            return plan(forceField, box, atoms, false);
        }

        /**
         * Tells what a job would start from, without its ranks or its copies. It is not collective, and costs a rough
         * pass over one cell. A real plan is also measured, and may turn out finer.
         *
         * @param file at the frame to plan for
         * @param forces whether the job computes forces
         * @param ranks how many it would run on
         * @return the plan
         */
        public PlanInfo preview(SystemFile file, boolean forces, int ranks) {
            return new PlanInfo(PlanPreview.of(job(file, forces, ranks), file.unit(), ranks, predictor, Map.of())
                    .plan());
        }

        Job job(SystemFile file, boolean forces, int ranks) {
            Checks.require(ranks >= 1, "a job needs at least one rank");
            return new Job(
                    request(Ranks.single()), tolerances, file.copies(), mode(polarization, file.forceField()), forces);
        }

        private Solver plan(Box box, Sites sites, Output output) {
            return start(team -> {
                double constant = coulomb == null ? Tolerances.COULOMB : coulomb;
                SiteCalculation calculation = new SiteCalculation(team, tolerances, constant, expected);
                ToleranceControl control = new ToleranceControl(team, request(team.ranks()), policy);
                control.prepare(calculation.load(box, sites, output));
                return new Solver(team, control, calculation);
            });
        }

        private ForceFieldSolver plan(ForceField forceField, Box box, Atoms atoms, boolean forces) {
            Checks.require(expected == null, "relativeTo is for bare sites: a force field knows its own scaled pairs");
            Polarization mode = polarization;
            Double constant = coulomb;
            return start(team -> {
                Function<ForceField, ForceFieldModel> models = field -> new ForceFieldModel(
                        field.source(team.ranks()), mode(mode, field), constant == null ? field.coulomb() : constant);
                ForceFieldStep step = new ForceFieldStep(
                        team, request(team.ranks()), policy, tolerances, models.apply(forceField), predictor);
                step.move(box.cell, atoms.indices, atoms.positions);
                step.prepare(forces);
                return new ForceFieldSolver(team, models, step);
            });
        }

        private <T> T start(Function<Team, T> planning) {
            Team team = Team.of(communicator, threads);
            try {
                return planning.apply(team);
            } catch (RuntimeException problem) {
                team.close();
                throw problem;
            }
        }

        /** If one rank cannot run the vector kernels, none does: the plan and the operators must be the same on all. */
        private Request request(Ranks ranks) {
            boolean anyPortable =
                    ranks.size() > 1 && method != Method.EWALD && ranks.any(portable || !Vectors.available());
            return new Request(method, fixed, portable || anyPortable);
        }

        private static Polarization mode(@Nullable Polarization chosen, ForceField forceField) {
            return chosen == null ? forceField.usablePolarization() : chosen;
        }
    }
}
