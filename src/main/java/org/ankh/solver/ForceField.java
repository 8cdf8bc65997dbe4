package org.ankh.solver;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.forcefield.description.AtomParameters;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.Description;
import org.ankh.forcefield.description.DistributedTopology;
import org.ankh.forcefield.topology.FrameKind;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.Scale;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.SystemParameters;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Table;

/**
 * The electrostatic parameters of a system: from {@link #builder(int) plain arrays}, or from a {@link SystemFile}.
 * Atoms are named by global indices. Immutable.
 */
public final class ForceField {
    private final Function<Ranks, AtomSource> source;
    private final long atoms;
    private final boolean polarizable;
    private final Polarization polarization;
    private final double coulomb;

    private ForceField(
            Function<Ranks, AtomSource> source,
            long atoms,
            boolean polarizable,
            Polarization polarization,
            double coulomb) {
        this.source = source;
        this.atoms = atoms;
        this.polarizable = polarizable;
        this.polarization = polarization;
        this.coulomb = coulomb;
    }

    /** Of a file. If {@code readers} have divided it, only they can compute it. */
    static ForceField of(SystemParameters system, AtomSource source, Ranks readers) {
        PolarizationMode mode = system.polarization();
        return new ForceField(
                ranks -> {
                    Checks.require(
                            system.whole() || (ranks.size() == readers.size() && ranks.rank() == readers.rank()),
                            "the solver needs the communicator that the file was opened with");
                    return source;
                },
                source.atoms(),
                mode != null,
                mode == null ? Polarization.NONE : Polarization.valueOf(mode.name()),
                system.coulomb());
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
        return new Builder(indices, false);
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
        private final boolean whole;
        private final Table atoms;
        private final ScaleFactors factors = new ScaleFactors();
        private final LongStream.Builder bonds = LongStream.builder();
        private final Message pairs = new Message();
        private boolean built;

        private Builder(long[] indices, boolean whole) {
            this.whole = whole;
            atoms = new Table(Description.COLUMNS, indices.length);
            for (int row = 0; row < indices.length; row++) {
                atoms.column(Description.INDEX)[row] = (double) indices[row];
            }
            Arrays.fill(atoms.column(Description.GROUP), Double.NaN);
        }

        /**
         * Sets the charges.
         *
         * @param values one for each atom, in e
         * @return this builder
         */
        public Builder charges(double[] values) {
            return set("charges", values, 0, 1);
        }

        /**
         * Sets the dipoles.
         *
         * @param values x, y, z for each atom in its local frame, in e·Å
         * @return this builder
         */
        public Builder dipoles(double[] values) {
            return set("dipoles", values, Moments.DIPOLE, 3);
        }

        /**
         * Sets the quadrupoles. Θ is a third of Buckingham's quadrupole, and its trace is ignored.
         *
         * @param values xx, yy, zz, xy, xz, yz of Θ for each atom in its local frame, in e·Å²
         * @return this builder
         */
        public Builder quadrupoles(double[] values) {
            return set("quadrupoles", values, Moments.QUADRUPOLE, 6);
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
            check("frame kinds", kinds.length, 1);
            check("frame atoms", frameAtoms.length, 3);
            for (int row = 0; row < kinds.length; row++) {
                FrameKind kind = FrameKind.valueOf(kinds[row].name());
                long own = (long) atoms.column(Description.INDEX)[row];
                long[] used =
                        Arrays.copyOfRange(frameAtoms, 3 * row, 3 * row + kind.atoms(frameAtoms[3 * row + 2] >= 0));
                atoms.column(AtomParameters.FRAME)[row] = kind.ordinal();
                for (int axis = 0; axis < 3; axis++) {
                    long other = axis < used.length ? used[axis] : -1;
                    boolean repeated = other == own
                            || (axis > 0 && other == frameAtoms[3 * row])
                            || (axis > 1 && other == frameAtoms[3 * row + 1]);
                    if (axis < used.length && (other < 0 || other >= CallerAtoms.INDEX_LIMIT || repeated)) {
                        throw new InputException("the " + kinds[row] + " frame of the atom with index " + own
                                + " needs " + used.length + " different other atoms, not " + Arrays.toString(used));
                    }
                    atoms.column(AtomParameters.FRAME + 1 + axis)[row] = (double) other;
                }
            }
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
            checkPairs("bonds", indices);
            for (long index : indices) {
                bonds.add(index);
            }
            return this;
        }

        /**
         * Sets a family of scale factors. All ranks must set the same.
         *
         * @param family which they are
         * @param values the four factors, from the closest pairs outwards
         * @return this builder
         */
        public Builder scales(Scaling family, double... values) {
            Checks.require(!built, "the force field has been built");
            Checks.require(values.length == Scale.COUNT, "a family has four scale factors, not " + values.length);
            Checks.finite("the scale factors", values);
            Scale scale = family == Scaling.PERMANENT ? Scale.MULTIPOLE : Scale.valueOf(family.name());
            for (int i = 0; i < values.length; i++) {
                factors.set(scale, i, values[i]);
            }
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
            checkPairs("scaled pairs", indices);
            double[][] scales = {permanent, d, p, mutual};
            for (double[] values : scales) {
                Checks.length("each scale", values.length, 1, indices.length / 2, "pairs");
                Checks.finite("the scales", values);
            }
            for (int pair = 0; pair < indices.length / 2; pair++) {
                pairs.put((double) indices[2 * pair]);
                pairs.put((double) indices[2 * pair + 1]);
                for (double[] values : scales) {
                    pairs.put(values[pair]);
                }
            }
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
            return setNonNegative("polarizabilities", alphas, AtomParameters.POLARIZABILITY)
                    .set("polarizabilities", alphas, AtomParameters.DAMPING_VOLUME, 1)
                    .setNonNegative("Thole factors", thole, AtomParameters.THOLE);
        }

        /**
         * Gives permanent fields a damping of their own, if any atom's factor is not 0.
         *
         * @param factors each atom's a in the exponent a (r³/√(αi αk))^(1/2)
         * @return this builder
         */
        public Builder directDamping(double[] factors) {
            return setNonNegative("direct damping factors", factors, AtomParameters.DIRECT_THOLE);
        }

        /**
         * Sets the polarization groups. Without them, each atom is a group of its own.
         *
         * @param labels one for each atom, from 0; atoms that are joined by bonds and have one label are one group
         * @return this builder
         */
        public Builder groups(long[] labels) {
            check("groups", labels.length, 1);
            for (int row = 0; row < labels.length; row++) {
                Checks.require(
                        labels[row] >= 0 && labels[row] < CallerAtoms.INDEX_LIMIT,
                        "a group's label must lie between 0 and 2^53");
                atoms.column(Description.GROUP)[row] = (double) labels[row];
            }
            return this;
        }

        /**
         * Ends the description. The builder takes nothing further.
         *
         * @return the force field
         */
        public ForceField build() {
            Checks.require(!built, "the force field has been built");
            built = true;
            Description description = new Description(
                    whole, atoms, bonds.build().toArray(), Arrays.copyOf(pairs.values(), pairs.size()), factors);
            boolean polarizable =
                    Arrays.stream(atoms.column(AtomParameters.POLARIZABILITY)).anyMatch(alpha -> alpha > 0);
            return new ForceField(
                    ranks -> new DistributedTopology(ranks, description),
                    atoms.rows(),
                    polarizable,
                    Polarization.MUTUAL,
                    Topology.COULOMB);
        }

        private Builder setNonNegative(String name, double[] values, int column) {
            Checks.require(Arrays.stream(values).noneMatch(value -> value < 0), "one of the " + name + " is negative");
            return set(name, values, column, 1);
        }

        private Builder set(String name, double[] values, int column, int width) {
            check(name, values.length, width);
            Checks.finite(name, values);
            atoms.spread(values, column, width);
            return this;
        }

        private void check(String name, int length, int width) {
            Checks.require(!built, "the force field has been built");
            Checks.length(name, length, width, atoms.rows(), "atoms");
        }

        private void checkPairs(String name, long[] indices) {
            Checks.require(!built, "the force field has been built");
            Checks.require(indices.length % 2 == 0, name + " need two indices each, and there are " + indices.length);
            Checks.indices(name, indices);
        }
    }
}
