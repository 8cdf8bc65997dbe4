package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * Watches for Tinker's groups and inactive atoms, which weight the permanent and van der Waals energy of pairs and
 * leave polarization alone. ANKH has no such weights. It refuses them unless bonded scaling excludes every weighted
 * pair anyway, as with {@code group-molecule} in water. Tinker itself ignores them in its Ewald sum of multipoles.
 */
final class PairWeights {
    static final Set<String> KEYWORDS = Set.of(
            "group",
            "group-molecule",
            "group-select",
            "group-inter",
            "group-intra",
            "active",
            "inactive",
            "active-sphere");

    /** In Å: two atoms that bonded scaling excludes, at most four bonds apart, are no further apart than this. */
    private static final double EXCLUDED_SPAN = 7;

    private final int atoms;

    /** The groups in the key's order, since a later line moves an atom out of its earlier group. */
    private final List<Members> groups = new ArrayList<>();

    /** Pairs of groups, the lower first, whose weight is not 1. */
    private final Set<List<Integer>> selected = new HashSet<>();

    private final BitSet active = new BitSet();
    private final BitSet inactive = new BitSet();
    private final List<double[]> spheres = new ArrayList<>();
    private boolean onlyBetween;
    private boolean onlyWithin;
    private String groupCause = "";
    private String activeCause = "";

    /** The atoms of a group. Null atoms stand for {@code group-molecule}, which makes each molecule a group. */
    private record Members(int group, @Nullable BitSet atoms) {}

    PairWeights(int atoms) {
        this.atoms = atoms;
    }

    void read(String keyword, Line line) {
        String cause = line.place() + ": " + keyword;
        switch (keyword) {
            case "group" ->
                groups.add(new Members(line.integer(1, "the group's number"), AtomList.read(line, 2, atoms)));
            case "group-select" -> select(line);
            case "active" -> active.or(AtomList.read(line, 1, atoms));
            case "inactive" -> inactive.or(AtomList.read(line, 1, atoms));
            case "active-sphere" -> spheres.add(sphere(line));
            default -> {
                onlyWithin = keyword.equals("group-intra");
                onlyBetween = !onlyWithin;
                if (keyword.equals("group-molecule")) {
                    groups.add(new Members(0, null));
                }
            }
        }
        activeCause = keyword.startsWith("group") ? activeCause : cause;
        groupCause = keyword.startsWith("group-") ? cause : groupCause;
    }

    private void select(Line line) {
        int one = line.integer(1, "the first group");
        int two = line.integer(2, "the second group");
        double weight = line.looksNumeric(3) ? line.number(3, "the weight") : 1;
        List<Integer> pair = List.of(Math.min(one, two), Math.max(one, two));
        selected.remove(pair);
        if (weight >= 0 && weight != 1) {
            selected.add(pair);
        }
        onlyBetween = false;
    }

    /** Reads an {@code active-sphere} as x, y, z and the radius, or as its central atom, from 0, and the radius. */
    private double[] sphere(Line line) {
        if (line.looksNumeric(3)) {
            return IntStream.rangeClosed(1, 4)
                    .mapToDouble(i -> line.number(i, "a value of the sphere"))
                    .toArray();
        }
        int centre = line.integer(1, "the atom at the centre");
        if (centre < 1 || centre > atoms) {
            throw line.error("there is no atom " + centre);
        }
        return new double[] {centre - 1, line.number(2, "the radius")};
    }

    /** Whether any pair may have a weight. */
    boolean any() {
        return !activeCause.isEmpty() || onlyWithin || weightsGroups();
    }

    private boolean weightsGroups() {
        return !groups.isEmpty() && (onlyWithin || onlyBetween || !selected.isEmpty());
    }

    /** Refuses weights that change the energy. If there are any weights, the subsystem must hold all atoms. */
    void check(Topology topology, Subsystem all, boolean ewald, boolean vanDerWaals, ReadLog log) {
        if (onlyWithin && all.cell().periodic()) {
            throw new InputException(groupCause + " is not supported: it would switch the periodic boundary off");
        }
        Partners<PairScales> scaled = topology.partners();
        for (PermanentMoments term : topology.terms()) {
            Pairs pairs = new Pairs(term::hasMoment, scaled.links(), entry -> term.scale(scaled.scales(entry)) == 0);
            check(pairs, term.frameAtoms(), all, ewald && !term.pointCharges(), log);
        }
        if (vanDerWaals) {
            TermTopology term = topology.others().get(0);
            Partners<TermPair> partners = term.partners();
            // Tinker also weights the pairs between a molecule and its own images, which no bond excludes.
            Lattice lattice = all.cell().lattice().reduced();
            double period = Math.min(lattice.length(0), Math.min(lattice.length(1), lattice.length(2)));
            boolean apart = !all.cell().periodic() || term.constants().number("cutoff") < period - EXCLUDED_SPAN;
            Pairs pairs = new Pairs(
                    atom -> true,
                    partners.links(),
                    entry -> apart && partners.scales(entry).scale() == 0);
            check(pairs, term.named(), all, false, log);
        }
    }

    /**
     * The pairs of one term.
     *
     * @param acts whether an atom takes part in the term
     * @param excluded whether bonded scaling removes the pair at an entry of {@code links}
     */
    private record Pairs(IntPredicate acts, Adjacency links, IntPredicate excluded) {}

    private void check(Pairs pairs, Adjacency frameAtoms, Subsystem all, boolean skipped, ReadLog log) {
        if (weightsGroups() && changes(pairs, labels(all), new Rule(onlyBetween, onlyWithin, selected))) {
            refuse(groupCause, "weighting the energy by groups of atoms", skipped, log);
        }
        if (!activeCause.isEmpty()
                && changes(pairs, frozen(frameAtoms, all), new Rule(false, false, Set.of(List.of(1, 1))))) {
            refuse(activeCause, "leaving out the pairs of inactive atoms", skipped, log);
        }
    }

    private static void refuse(String cause, String physics, boolean skipped, ReadLog log) {
        if (!skipped) {
            throw new InputException(cause + " is not supported: " + physics + " would change the energy");
        }
        log.note(cause + " is ignored, as in Tinker's Ewald sum of multipoles");
    }

    /** Whether more pairs of a term have a weight than the bonded scaling excludes anyway. */
    private static boolean changes(Pairs pairs, int[] labels, Rule rule) {
        Map<Integer, Long> sizes = new HashMap<>();
        Adjacency links = pairs.links();
        long excluded = 0;
        for (int atom = 0; atom < labels.length; atom++) {
            if (!pairs.acts().test(atom)) {
                continue;
            }
            sizes.merge(labels[atom], 1L, Long::sum);
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                int other = links.atom(entry);
                boolean counted = other < atom
                        && links.shift(entry) == LatticeShift.NONE
                        && pairs.acts().test(other);
                boolean zero = pairs.excluded().test(entry);
                excluded += counted && zero && rule.weights(labels[atom], labels[other]) ? 1 : 0;
            }
        }
        return rule.weightedPairs(sizes) > excluded;
    }

    /** Which pairs have a weight that is not 1: all within groups, all between groups, or else those listed. */
    private record Rule(boolean within, boolean between, Set<List<Integer>> listed) {
        boolean weights(int one, int two) {
            return within
                    ? one == two
                    : between ? one != two : listed.contains(List.of(Math.min(one, two), Math.max(one, two)));
        }

        long weightedPairs(Map<Integer, Long> sizes) {
            long inside = sizes.values().stream().mapToLong(Rule::pairs).sum();
            if (within || between) {
                return within
                        ? inside
                        : pairs(sizes.values().stream()
                                        .mapToLong(Long::longValue)
                                        .sum())
                                - inside;
            }
            long count = 0;
            for (List<Integer> pair : listed) {
                long size = sizes.getOrDefault(pair.get(0), 0L);
                count += pair.get(0).equals(pair.get(1)) ? pairs(size) : size * sizes.getOrDefault(pair.get(1), 0L);
            }
            return count;
        }

        private static long pairs(long atoms) {
            return atoms * (atoms - 1) / 2;
        }
    }

    private int[] labels(Subsystem all) {
        int[] labels = new int[atoms];
        for (Members members : groups) {
            if (members.atoms() == null) {
                all.bonds().numberMolecules(labels);
            } else {
                members.atoms().stream().forEach(atom -> labels[atom] = members.group());
            }
        }
        return labels;
    }

    /**
     * Labels an atom 1 if it and all atoms of its local frame, or its reduced site's parent, are inactive, and
     * otherwise 0.
     */
    private int[] frozen(Adjacency frames, Subsystem all) {
        BitSet used = new BitSet();
        for (int atom = 0; atom < atoms; atom++) {
            boolean listed =
                    active.isEmpty() ? inSphere(all.positions(), atom) && !inactive.get(atom) : active.get(atom);
            used.set(atom, listed);
        }
        int[] labels = new int[atoms];
        Arrays.setAll(
                labels,
                atom -> used.get(atom)
                                || IntStream.range(frames.start(atom), frames.end(atom))
                                        .anyMatch(entry -> used.get(frames.atom(entry)))
                        ? 0
                        : 1);
        return labels;
    }

    private boolean inSphere(Table positions, int atom) {
        boolean inside = spheres.isEmpty();
        for (double[] sphere : spheres) {
            double squared = 0;
            for (int axis = 0; axis < 3; axis++) {
                double[] column = positions.column(axis);
                double offset = column[atom] - (sphere.length == 2 ? column[(int) sphere[0]] : sphere[axis]);
                squared += offset * offset;
            }
            inside |= Math.sqrt(squared) <= sphere[sphere.length - 1];
        }
        return inside;
    }
}
