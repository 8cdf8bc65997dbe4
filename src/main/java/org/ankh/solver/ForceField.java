package org.ankh.solver;

import java.util.Arrays;
import java.util.function.Function;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.Description;
import org.ankh.forcefield.description.DistributedTopology;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.SystemParameters;
import org.ankh.model.InputException;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * The nonbonded parameters of a system: from {@link #builder(int) plain arrays}, or from a {@link SystemFile}.
 * Atoms are named by global indices. Immutable.
 */
public final class ForceField {
    private final Function<Ranks, AtomSource> source;
    private final long atoms;
    private final boolean polarizable;
    private final Polarization polarization;
    private final double coulomb;

    /** Why the polarization that a file asks for cannot be computed, if it cannot. */
    private final @Nullable String refusal;

    private ForceField(
            Function<Ranks, AtomSource> source,
            long atoms,
            boolean polarizable,
            Polarization polarization,
            double coulomb,
            @Nullable String refusal) {
        this.refusal = refusal;
        this.source = source;
        this.atoms = atoms;
        this.polarizable = polarizable;
        this.polarization = polarization;
        this.coulomb = coulomb;
    }

    /** Of a file. If {@code readers} have divided it, only they can compute it. */
    static ForceField of(SystemParameters system, AtomSource source, Ranks readers) {
        Polarization mode = system.polarization();
        return new ForceField(
                ranks -> {
                    Checks.require(
                            system.whole() || (ranks.size() == readers.size() && ranks.rank() == readers.rank()),
                            "the solver needs the communicator that the file was opened with");
                    return source;
                },
                source.atoms(),
                mode != null,
                mode == null ? Polarization.NONE : mode,
                system.coulomb(),
                system.polarizationRefusal());
    }

    /**
     * Starts the description of a whole system. On several ranks, all must describe the same.
     *
     * @param atoms their number; their indices count from 0
     * @return a builder whose atoms have no moments yet
     */
    public static Builder builder(int atoms) {
        Checks.require(atoms >= 0, "the number of atoms is negative");
        long[] indices = new long[atoms];
        Arrays.setAll(indices, atom -> atom);
        return new Builder(indices, true);
    }

    /**
     * Starts the description of one rank's part of a system. Each atom is described by exactly one rank, which need not
     * be the one that passes it later. Frames, bonds and pairs may name any atoms.
     *
     * @param indices of the atoms that this rank describes, possibly none; any distinct numbers from 0 to 2^53
     * @return a builder whose atoms have no moments yet
     */
    public static Builder builder(long[] indices) {
        Checks.indices("the indices", indices);
        return new Builder(indices.clone(), false);
    }

    /**
     * The size of the system, or of the part that this rank has described.
     *
     * @return the number of atoms
     */
    public long atoms() {
        return atoms;
    }

    /**
     * Whether dipoles can be induced.
     *
     * @return whether any of the {@link #atoms} has a polarizability
     */
    public boolean polarizable() {
        return polarizable;
    }

    /**
     * What is computed unless {@link Solver.Builder#polarization} says otherwise.
     *
     * @return what the file asks for, or for arrays {@link Polarization#MUTUAL}
     */
    public Polarization polarization() {
        return polarization;
    }

    /** The same, for a solver that does not override it. */
    Polarization usablePolarization() {
        if (refusal != null) {
            throw new InputException(refusal);
        }
        return polarization;
    }

    double coulomb() {
        return coulomb;
    }

    /** Collective. */
    AtomSource source(Ranks ranks) {
        return source.apply(ranks);
    }

    /**
     * Collects a force field. Arrays with values for each atom follow the order of the indices, and all are copied.
     * What is not given is zero. A mistake is an {@link IllegalArgumentException}: at once if this rank can see it, and
     * otherwise on every rank when a solver is planned.
     */
    public static final class Builder {
        private final ForceFieldDraft draft;
        private boolean built;

        private Builder(long[] indices, boolean whole) {
            draft = new ForceFieldDraft(indices, whole);
        }

        /**
         * Sets the charges.
         *
         * @param values one for each atom, in e
         * @return this builder
         */
        public Builder charges(double[] values) {
            return set(PermanentMoments.CHARGE, "charges", values);
        }

        /**
         * Sets the dipoles.
         *
         * @param values x, y, z for each atom in its local frame, in e·Å
         * @return this builder
         */
        public Builder dipoles(double[] values) {
            return set(PermanentMoments.DIPOLE, "dipoles", values);
        }

        /**
         * Sets the quadrupoles. Θ is a third of Buckingham's quadrupole, and its trace is ignored.
         *
         * @param values xx, yy, zz, xy, xz, yz of Θ for each atom in its local frame, in e·Å²
         * @return this builder
         */
        public Builder quadrupoles(double[] values) {
            return set(PermanentMoments.QUADRUPOLE, "quadrupoles", values);
        }

        /**
         * Sets the local frames. Without them, moments are global.
         *
         * @param kinds one for each atom
         * @param frameAtoms the indices of each atom's Z, X and Y atoms, with −1 for none. Those that its kind does
         *     not take are ignored
         * @return this builder
         */
        public Builder frames(LocalFrame[] kinds, long[] frameAtoms) {
            open().frames(kinds, frameAtoms);
            return this;
        }

        /**
         * Adds bonds, from which the scaled pairs follow. A bond joins the nearest images of its atoms. It may be given
         * on any rank, and more than once.
         *
         * @param indices two for each bond
         * @return this builder
         */
        public Builder bonds(long[] indices) {
            open().bonds(indices);
            return this;
        }

        /**
         * Sets a family of scale factors. All ranks must set the same. Unless set, the permanent energy leaves out the
         * 1-2 and 1-3 pairs and counts all others in full, which is right for CHARMM but not for AMOEBA, Amber or OPLS.
         *
         * @param family which they are
         * @param values the four factors, from the closest pairs outwards
         * @return this builder
         */
        public Builder scales(Scaling family, double... values) {
            open().scales(family, values);
            return this;
        }

        /**
         * Sets the scale factors of a well-known force field: those of the permanent energy, and those of van der Waals
         * if that term is switched on and is given none of its own.
         *
         * @param forceField whose factors they are
         * @return this builder
         */
        public Builder scales(ScalePreset forceField) {
            open().scales(forceField);
            return this;
        }

        /**
         * Adds pairs whose permanent energy is scaled, and which polarize each other in full.
         *
         * @param indices two for each pair
         * @param scales one for each pair; 0 excludes it
         * @return this builder
         */
        public Builder scaledPairs(long[] indices, double[] scales) {
            double[] full = new double[scales.length];
            Arrays.fill(full, 1);
            return scaledPairs(indices, scales, full, full, full);
        }

        /**
         * Adds pairs with scales of their own, which replace any that follow from bonds. A pair is of the images that
         * are up to four bonds apart, or else of the nearest. It may be given on any rank, and again with the same
         * scales.
         *
         * @param indices two for each pair
         * @param permanent for each pair, the factor on its permanent energy
         * @param d on the permanent field that induces the d dipoles
         * @param p on the permanent field that induces the p dipoles, in which the d dipoles have their energy
         * @param mutual on the field between induced dipoles
         * @return this builder
         */
        public Builder scaledPairs(long[] indices, double[] permanent, double[] d, double[] p, double[] mutual) {
            open().scaledPairs(indices, permanent, d, p, mutual);
            return this;
        }

        /**
         * Makes atoms polarizable. A pair is damped with the smaller of its Thole factors, or the larger if that is 0.
         *
         * @param alphas the polarizability of each atom in Å³, or 0
         * @param thole each atom's a in the exponent a r³/√(αi αk), such as AMOEBA's 0.39
         * @return this builder
         */
        public Builder polarizabilities(double[] alphas, double[] thole) {
            return set(PolarizationModel.POLARIZABILITY, "polarizabilities", alphas)
                    .set(PolarizationModel.THOLE, "Thole factors", thole);
        }

        /**
         * Gives permanent fields a damping of their own, if any atom's factor is not 0.
         *
         * @param factors each atom's a in the exponent a (r³/√(αi αk))^(1/2)
         * @return this builder
         */
        public Builder directDamping(double[] factors) {
            return set(PolarizationModel.DIRECT_THOLE, "direct damping factors", factors);
        }

        /**
         * Sets the polarization groups. Without them, each atom is a group of its own.
         *
         * @param labels one for each atom, from 0; atoms that are joined by bonds and have one label are one group
         * @return this builder
         */
        public Builder groups(long[] labels) {
            open().groups(labels);
            return this;
        }

        /**
         * Switches an optional term on. Its arrays and settings may then be given. All ranks must switch on the same.
         *
         * @param name such as {@code van_der_waals}
         * @return this builder
         */
        public Builder term(String name) {
            open().arrays().term(name);
            return this;
        }

        /**
         * Sets an array by its name. The manual lists each term's arrays. A table must be the same on all ranks, and
         * pairs add to those given before.
         *
         * @param name {@code TERM.ARRAY}, or one of {@code charge}, {@code dipole}, {@code quadrupole}, {@code
         *     polarizability}, {@code damping_volume}, {@code thole} and {@code direct_thole}
         * @param values row after row; an atom is named by its index
         * @return this builder
         */
        public Builder parameter(String name, double... values) {
            open().arrays().set(name, values);
            return this;
        }

        /**
         * Sets one of an optional term's settings. All ranks must set the same.
         *
         * @param name {@code TERM.SETTING}
         * @param value one of those that the manual lists for the term
         * @return this builder
         */
        public Builder setting(String name, String value) {
            open().arrays().setting(name, value);
            return this;
        }

        /**
         * Ends the description. The builder takes nothing further.
         *
         * @return the force field
         */
        public ForceField build() {
            Description description = open().describe();
            built = true;
            return new ForceField(
                    ranks -> new DistributedTopology(ranks, description),
                    description.indices().length,
                    description.uses(PolarizationModel.POLARIZABILITY),
                    Polarization.MUTUAL,
                    Topology.COULOMB,
                    null);
        }

        private Builder set(TermParameter parameter, String label, double[] values) {
            open().arrays().set(null, parameter, label, values);
            return this;
        }

        private ForceFieldDraft open() {
            Checks.require(!built, "the force field has been built");
            return draft;
        }
    }
}
