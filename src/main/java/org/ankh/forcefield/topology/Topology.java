package org.ankh.forcefield.topology;

import java.util.List;
import java.util.stream.Stream;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a force field says about some atoms, except where they are. A reader or a caller's arrays make it,
 * and the terms read it.
 *
 * @param coulomb the Coulomb constant over the dielectric constant, in kcal·Å/(mol·e²)
 * @param terms point charges, multipoles, both in that order, or neither; their energies add up
 * @param polarization absent if no atom is polarizable
 * @param vacuumSurface whether each term gains 2πf|M|²/(3V), M being its total dipole; never for an open cell
 * @param others the optional terms that are switched on, such as van der Waals
 */
public record Topology(
        int atoms,
        double coulomb,
        List<PermanentMoments> terms,
        @Nullable PolarizationModel polarization,
        Partners<PairScales> partners,
        boolean vacuumSurface,
        List<TermTopology> others) {
    /** The Coulomb constant of a force field that sets none. */
    public static final double COULOMB = Tolerances.COULOMB;

    public Topology {
        terms = List.copyOf(terms);
    }

    /** Unbonded sites with global moments. Takes the table over. */
    public static Topology global(Moments kind, Table moments) {
        return new Topology(
                moments.rows(),
                COULOMB,
                List.of(PermanentMoments.global(kind, moments)),
                null,
                Partners.NONE,
                false,
                List.of());
    }

    public Topology withCoulomb(double constant) {
        return new Topology(atoms, constant, terms, polarization, partners, vacuumSurface, others);
    }

    /** This topology with one more optional term. */
    public Topology with(TermTopology term) {
        List<TermTopology> all = Stream.concat(others.stream(), Stream.of(term)).toList();
        return new Topology(atoms, coulomb, terms, polarization, partners, vacuumSurface, all);
    }
}
