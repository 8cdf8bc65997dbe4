package org.ankh.forcefield.topology;

import java.util.Arrays;

/** Lists the scaled pairs. A pair's relation is its separation, as an index into a family of {@link Scale}. */
final class PartnerLists {
    /** The separation of pairs that no factor covers. */
    private static final int FAR = Scale.COUNT;

    private final Adjacency.Builder links;
    private final double[][] scales;
    private final boolean[] scaled;
    private byte[] relations = new byte[16];

    private PartnerLists(int atoms, double[][] scales) {
        this.scales = scales;
        links = new Adjacency.Builder(atoms);
        scaled = new boolean[scales.length];
        for (int relation = 0; relation < scales.length; relation++) {
            for (double scale : scales[relation]) {
                scaled[relation] |= scale != 1;
            }
        }
    }

    /** The partners of a permanent term. */
    static Partners permanent(Adjacency bonds, int atoms, double[] factors) {
        double[][] scales = new double[FAR][];
        for (int separation = 0; separation < FAR; separation++) {
            scales[separation] = new double[] {factors[separation]};
        }
        PartnerLists lists = new PartnerLists(atoms, scales);
        Walk shells = new Walk(bonds, atoms);
        int reach = used(factors);
        for (int atom = 0; atom < atoms; atom++) {
            shells.from(atom, reach);
            for (int visit = 1; visit < shells.size(); visit++) {
                lists.add(shells.node(visit), shells.shift(visit), shells.steps(visit) - 1);
            }
            lists.links.finishAtom();
        }
        return lists.build();
    }

    /** The partners for polarization, whose relation combines the separations by bonds and by groups. */
    static Partners polarization(Adjacency bonds, int atoms, PolarizationGroups groups, ParameterSet forceField) {
        PartnerLists lists = new PartnerLists(atoms, polarizationScales(forceField));
        Walk shells = new Walk(bonds, atoms);
        Walk nearGroups = new Walk(groups.neighbours(), groups.count());
        int reach = Math.max(used(forceField.scales(Scale.POLAR)), used(forceField.scales(Scale.POLAR_INTRA)));
        int groupReach = Math.max(used(forceField.scales(Scale.DIRECT)), used(forceField.scales(Scale.MUTUAL))) - 1;
        for (int atom = 0; atom < atoms; atom++) {
            shells.from(atom, reach);
            nearGroups.from(groups.group(atom), groupReach);
            lists.addBonded(shells, nearGroups, groups);
            lists.addRestOfGroups(shells, nearGroups, groups);
            lists.links.finishAtom();
        }
        return lists.build();
    }

    private static double[][] polarizationScales(ParameterSet forceField) {
        double[][] scales = new double[relation(FAR, FAR) + 1][3];
        for (int byBonds = 0; byBonds <= FAR; byBonds++) {
            for (int byGroups = 0; byGroups <= FAR; byGroups++) {
                double[] row = scales[relation(byBonds, byGroups)];
                double polar = forceField.scales(byGroups == 0 ? Scale.POLAR_INTRA : Scale.POLAR)[byBonds];
                row[Polarization.P] = polar;
                row[Polarization.D] =
                        forceField.directEqualsPolar() ? polar : forceField.scales(Scale.DIRECT)[byGroups];
                row[Polarization.MUTUAL] = forceField.scales(Scale.MUTUAL)[byGroups];
            }
        }
        return scales;
    }

    private static int relation(int byBonds, int byGroups) {
        return byBonds * (FAR + 1) + byGroups;
    }

    /** The number of factors up to the last that is not 1. */
    private static int used(double[] factors) {
        int count = FAR;
        while (count > 0 && factors[count - 1] == 1) {
            count--;
        }
        return count;
    }

    private void addBonded(Walk shells, Walk nearGroups, PolarizationGroups groups) {
        int own = groups.offset(shells.node(0));
        for (int visit = 1; visit < shells.size(); visit++) {
            int other = shells.node(visit);
            int found = nearGroups.find(groups.group(other), own + shells.shift(visit) - groups.offset(other));
            add(
                    other,
                    shells.shift(visit),
                    relation(shells.steps(visit) - 1, found < 0 ? FAR : nearGroups.steps(found)));
        }
    }

    private void addRestOfGroups(Walk shells, Walk nearGroups, PolarizationGroups groups) {
        int own = groups.offset(shells.node(0));
        Adjacency members = groups.members();
        for (int visit = 0; visit < nearGroups.size(); visit++) {
            int group = nearGroups.node(visit);
            for (int member = members.start(group); member < members.end(group); member++) {
                int shift = nearGroups.shift(visit) + members.shift(member) - own;
                if (shells.find(members.atom(member), shift) < 0) {
                    add(members.atom(member), shift, relation(FAR, nearGroups.steps(visit)));
                }
            }
        }
    }

    private void add(int atom, int shift, int relation) {
        if (scaled[relation]) {
            int entry = links.add(atom, shift);
            if (entry == relations.length) {
                relations = Arrays.copyOf(relations, entry + entry / 2);
            }
            relations[entry] = (byte) relation;
        }
    }

    private Partners build() {
        Adjacency all = links.build();
        return new Partners(all, Arrays.copyOf(relations, all.size()), scales);
    }
}
