package org.ankh.forcefield.topology;

import static org.ankh.forcefield.topology.ScaleFactors.FAR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Lists each atom's {@link Partners} for one term, from one walk along the atom's bonds.
 *
 * @param <S> the term's scales of a pair
 */
final class PartnerLists<S> {
    /**
     * The relation of a partner that is not scaled, and is listed for a local frame or as a step along the bonds to
     * another partner. A relation is an index into the scales.
     */
    private static final int UNSCALED = relation(FAR, FAR);

    private static final int UNWANTED = -1;

    private final Bonds bonds;
    private final BiPredicate<S, S> same;
    private final List<S> scales = new ArrayList<>();
    private final boolean[] scaled = new boolean[UNSCALED + 1];
    private final BondSearch walk;
    private final @Nullable PolarizationGroups groups;
    private final BondSearch nearGroups;
    private final Adjacency.Builder links;
    private int bondReach;
    private int groupReach = -1;
    private short[] previous = new short[16];
    private int[] relations = new int[16];

    /**
     * For each atom that the present search has visited: first its relation, and later its place in the list of
     * partners.
     */
    private int[] marks = new int[0];

    /** The scales of a pair by its separation, which counts from 0 and is {@link ScaleFactors#FAR} beyond all rules. */
    @FunctionalInterface
    interface Rule<S> {
        S between(int byBonds, int byGroups);
    }

    /** Without polarization groups, every pair counts as far apart by groups. */
    PartnerLists(Bonds bonds, Rule<S> rule, BiPredicate<S, S> same, @Nullable PolarizationGroups groups) {
        this.bonds = bonds;
        this.same = same;
        this.groups = groups;
        walk = new BondSearch(bonds.links(), bonds.atoms());
        nearGroups = groups == null
                ? new BondSearch(Adjacency.NONE, 0)
                : new BondSearch(groups.neighbours(), groups.count());
        links = new Adjacency.Builder(bonds.atoms());
        S ordinary = rule.between(FAR, FAR);
        for (int relation = 0; relation <= UNSCALED; relation++) {
            scales.add(rule.between(relation / (FAR + 1), relation % (FAR + 1)));
            scaled[relation] = !same.test(scales.get(relation), ordinary);
        }
        findReaches();
    }

    private static int relation(int byBonds, int byGroups) {
        return byBonds * (FAR + 1) + byGroups;
    }

    /** How many bonds and how many steps between groups can still change a scale. */
    private void findReaches() {
        for (int byBonds = 0; byBonds <= FAR; byBonds++) {
            for (int byGroups = 0; byGroups <= FAR; byGroups++) {
                S own = scales.get(relation(byBonds, byGroups));
                if (!same.test(own, scales.get(relation(FAR, byGroups)))) {
                    bondReach = Math.max(bondReach, byBonds + 1);
                }
                if (!same.test(own, scales.get(relation(byBonds, FAR)))) {
                    groupReach = Math.max(groupReach, byGroups);
                }
            }
        }
    }

    /**
     * Lists the partners of the atoms that are {@code listed}. The other atoms get empty lists.
     *
     * @param frameAtoms found along the bonds if they are near enough
     * @param explicit pairs whose scales replace those of the rules, at both of their atoms
     */
    Partners<S> build(IntPredicate listed, Adjacency frameAtoms, ExplicitPairs<S> explicit) {
        int firstExplicit = scales.size();
        scales.addAll(explicit.distinctScales());
        for (int atom = 0; atom < bonds.atoms(); atom++) {
            if (listed.test(atom)) {
                boolean named = explicit.start(atom) < explicit.end(atom);
                walk.from(atom, named ? FAR : bondReach);
                reach(atom, frameAtoms);
                mark();
                list(atom, frameAtoms, explicit, firstExplicit);
            }
            links.finishAtom();
        }
        Adjacency all = links.build();
        return new Partners<>(all, Arrays.copyOf(previous, all.size()), Arrays.copyOf(relations, all.size()), scales);
    }

    /**
     * Searches on until it has visited the frame's atoms, and all members of the polarization groups that are scaled as
     * a whole.
     */
    private void reach(int atom, Adjacency frameAtoms) {
        for (int entry = frameAtoms.start(atom); entry < frameAtoms.end(atom); entry++) {
            walk.seek(frameAtoms.atom(entry), frameAtoms.shift(entry), FAR);
        }
        if (groups == null) {
            return;
        }
        nearGroups.from(groups.group(atom), groupReach);
        Adjacency members = groups.members();
        for (int visit = 0; visit < nearGroups.size(); visit++) {
            int group = nearGroups.node(visit);
            int end = scaled[relation(FAR, nearGroups.steps(visit))] ? members.end(group) : 0;
            for (int member = members.start(group); member < end; member++) {
                int shift = nearGroups.shift(visit) + members.shift(member) - groups.offset(atom);
                walk.seek(members.atom(member), shift, Integer.MAX_VALUE);
            }
        }
    }

    private void mark() {
        marks = marks.length < walk.size() ? new int[2 * walk.size()] : marks;
        for (int visit = 1; visit < walk.size(); visit++) {
            int byGroups = FAR;
            if (groups != null) {
                int other = walk.node(visit);
                int shift = groups.offset(walk.node(0)) + walk.shift(visit) - groups.offset(other);
                int found = nearGroups.find(groups.group(other), shift);
                byGroups = found < 0 ? FAR : nearGroups.steps(found);
            }
            int relation = relation(Math.min(FAR, walk.steps(visit) - 1), byGroups);
            marks[visit] = scaled[relation] ? relation : UNWANTED;
        }
    }

    private void list(int atom, Adjacency frameAtoms, ExplicitPairs<S> explicit, int firstExplicit) {
        int first = links.size();
        for (int pair = explicit.start(atom); pair < explicit.end(atom); pair++) {
            int other = explicit.partner(pair);
            int visit = walk.find(other);
            if (visit > 0 && walk.steps(visit) <= FAR) {
                marks[visit] = firstExplicit + explicit.relation(pair);
            } else {
                name(other, bonds.nearestShift(atom, other), firstExplicit + explicit.relation(pair));
            }
        }
        for (int entry = frameAtoms.start(atom); entry < frameAtoms.end(atom); entry++) {
            int visit = walk.find(frameAtoms.atom(entry), frameAtoms.shift(entry));
            if (visit > 0) {
                want(visit);
            } else if (!links.holds(frameAtoms.atom(entry), frameAtoms.shift(entry))) {
                add(frameAtoms.atom(entry), frameAtoms.shift(entry), Partners.DIRECT, UNSCALED);
            }
        }
        for (int visit = walk.size() - 1; visit > 0; visit--) {
            if (marks[visit] != UNWANTED) {
                want(walk.parent(visit));
            }
        }
        marks[0] = Partners.DIRECT;
        for (int visit = 1; visit < walk.size(); visit++) {
            if (marks[visit] != UNWANTED) {
                marks[visit] =
                        add(walk.node(visit), walk.shift(visit), marks[walk.parent(visit)], marks[visit]) - first;
            }
        }
    }

    /**
     * Lists an image with the scales of an explicit pair, even if the search has already reached it through a
     * polarization group.
     */
    private void name(int other, int shift, int relation) {
        int visit = walk.find(other, shift);
        if (visit > 0) {
            marks[visit] = relation;
        } else {
            add(other, shift, Partners.DIRECT, relation);
        }
    }

    private void want(int visit) {
        marks[visit] = marks[visit] == UNWANTED ? UNSCALED : marks[visit];
    }

    private int add(int atom, int shift, int before, int relation) {
        int entry = links.add(atom, shift);
        if (entry == relations.length) {
            relations = Arrays.copyOf(relations, entry + entry / 2);
            previous = Arrays.copyOf(previous, relations.length);
        }
        if (before > Short.MAX_VALUE) {
            throw new InputException("an atom has more than " + Short.MAX_VALUE + " scaled partners");
        }
        previous[entry] = (short) before;
        relations[entry] = relation;
        return entry;
    }
}
