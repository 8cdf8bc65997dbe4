package org.ankh.solver;

import java.util.EnumMap;
import java.util.Map;
import org.ankh.comm.Communicator;
import org.ankh.comm.LocalCommunicator;
import org.ankh.comm.Team;
import org.ankh.model.InputException;
import org.ankh.model.Output;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;

/**
 * Sums the electrostatic interactions of all pairs of sites: the tinfoil lattice sum with a neutralising background, or
 * the direct sum in open space. No pair is excluded, so a caller with bonded scaling adds (scale − 1) × each such pair.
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
    private final Session session;

    private Solver(Session session) {
        this.session = session;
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
        return session.evaluate(box, sites, Output.ENERGY);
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
        return session.evaluate(box, sites, Output.FORCES, result);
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
        return session.evaluate(box, sites, Output.FIELDS, result);
    }

    /**
     * The method that runs.
     *
     * @return never {@link Method#AUTO}
     */
    public Method method() {
        return Method.valueOf(session.plan().method().name());
    }

    /**
     * What the planner chose.
     *
     * @return the names and values that {@link Builder#parameter} takes
     */
    public Map<String, Object> parameters() {
        return session.plan().parameters();
    }

    /** Ends the solver's threads. The communicator stays open. */
    @Override
    public void close() {
        session.close();
    }

    /** The settings of a solver. All ranks must make the same ones, apart from the threads. */
    public static final class Builder {
        private final Map<Parameter, String> fixed = new EnumMap<>(Parameter.class);
        private Tolerances tolerances = Tolerances.DEFAULT;
        private Method method = Method.AUTO;
        private Communicator communicator = LocalCommunicator.single();
        private int threads = 1;
        private double coulomb = Tolerances.COULOMB;
        private Session.Size expected = Session.Size.UNKNOWN;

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
            require(
                    Double.isFinite(energy) && Double.isFinite(rmsForce) && rmsForce >= 0,
                    "the sizes must be finite, and the force not negative");
            expected = new Session.Size(energy, rmsForce);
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
            require(count >= 1, "a solver needs at least one thread");
            threads = count;
            return this;
        }

        /**
         * Sets the Coulomb constant.
         *
         * @param constant in kcal·Å/(mol·e²); 332.0637133 unless set
         * @return this builder
         */
        public Builder coulombConstant(double constant) {
            require(constant > 0 && Double.isFinite(constant), "the Coulomb constant must be positive");
            coulomb = constant;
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

        private Solver plan(Box box, Sites sites, Output output) {
            Request request = new Request(Algorithm.valueOf(method.name()), fixed, false);
            Session session = new Session(Team.of(communicator, threads), request, tolerances, coulomb, expected);
            try {
                session.start(box, sites, output);
            } catch (RuntimeException problem) {
                session.close();
                throw problem;
            }
            return new Solver(session);
        }

        private static void require(boolean condition, String message) {
            if (!condition) {
                throw new InputException(message);
            }
        }
    }
}
