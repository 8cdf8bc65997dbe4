package org.ankh.forcefield.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts the electrostatic part of a {@link Topology} together from its moments and bonds, and works out each atom's
 * partners. Every source of a force field uses it.
 */
public final class TopologyBuilder {
    private final Bonds bonds;
    private final AtomReporter reporter;
    private final List<PermanentMoments> terms = new ArrayList<>();
    private final ExplicitPairs<PairScales> explicit = new ExplicitPairs<>();
    private ScaleFactors factors = new ScaleFactors();
    private @Nullable PolarizationModel polarization;
    private @Nullable PolarizationGroups groups;

    /** Whether two bonded atoms are in one polarization group. */
    @FunctionalInterface
    public interface Membership {
        boolean shared(int atom, int other);
    }

    /** A system whose pairs are all given one by one has {@link Bonds#none no bonds}. */
    public TopologyBuilder(Bonds bonds, AtomReporter reporter) {
        this.bonds = bonds;
        this.reporter = reporter;
    }

    /** Adds a term of the permanent energy: point charges first, if there are both kinds. */
    public TopologyBuilder term(PermanentMoments term) {
        terms.add(term);
        return this;
    }

    public TopologyBuilder scales(ScaleFactors rules) {
        factors = rules;
        return this;
    }

    /**
     * Gives a pair its own scales instead of those of the rules. It is the image that is fewest bonds away, up to four,
     * or else the nearest.
     */
    public TopologyBuilder pair(int first, int second, PairScales scales) {
        explicit.add(first, second, scales);
        return this;
    }

    /**
     * Adds polarization. A polarization group is a set of atoms that are connected by bonds whose two atoms share a
     * group.
     */
    public TopologyBuilder polarization(PolarizationModel model, Membership membership) {
        polarization = model;
        groups = new PolarizationGroups(bonds.links(), membership, bonds.atoms(), reporter);
        return this;
    }

    /**
     * Builds the topology, with partners for the atoms that are {@code listed}. Any other atoms only surround those,
     * and were cut out of a larger system.
     */
    public Topology build(double coulomb, boolean vacuumSurface, IntPredicate listed) {
        List<PermanentMoments> used = new ArrayList<>(terms);
        if (polarization != null) {
            used.add(polarization.source());
        }
        Adjacency frameAtoms = Adjacency.NONE;
        for (PermanentMoments term : used) {
            frameAtoms = term.pointCharges() ? frameAtoms : term.frameAtoms();
        }
        explicit.sort(bonds.atoms(), reporter);
        boolean charges = used.stream().anyMatch(PermanentMoments::pointCharges);
        boolean multipoles = !used.stream().allMatch(PermanentMoments::pointCharges);
        PartnerLists.Rule<PairScales> rule =
                (byBonds, byGroups) -> factors.between(byBonds, byGroups, charges, multipoles, groups != null);
        Partners<PairScales> partners =
                new PartnerLists<>(bonds, rule, PairScales::same, groups).build(listed, frameAtoms, explicit);
        return new Topology(bonds.atoms(), coulomb, terms, polarization, partners, vacuumSurface, List.of());
    }
}
