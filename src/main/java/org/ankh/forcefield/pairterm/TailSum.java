package org.ankh.forcefield.pairterm;

import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Tally;
import org.ankh.parallel.Ranks;

/** Adds up a {@link TailCorrection} for a rank's home atoms, each with all atoms of the system. */
final class TailSum {
    private final String term;
    private final TailCorrection tail;
    private final int[] homeTypes;

    /** By type, for one atom and times the volume. Only the types of home atoms have theirs. */
    private final double[] atomEnergies;

    private double energy;
    private double virial;

    /** Collective. */
    TailSum(String term, TailCorrection tail, int types, int[] homeTypes, Ranks ranks) {
        this.term = term;
        this.tail = tail;
        this.homeTypes = homeTypes;
        double[] here = new double[types];
        for (int type : homeTypes) {
            here[type]++;
        }
        double[] everywhere = here.clone();
        ranks.sum(everywhere);
        atomEnergies = new double[types];
        for (int first = 0; first < types; first++) {
            for (int second = 0; second < types && here[first] > 0; second++) {
                double partners = everywhere[second] + (first == second ? tail.selfPairs() - 1 : 0);
                atomEnergies[first] += partners * tail.energy(first, second);
                virial += here[first] * partners * tail.virial(first, second);
            }
            energy += here[first] * atomEnergies[first];
        }
    }

    /** An open system has no density, and so no correction. */
    private double perVolume(Cell cell) {
        if (cell.isSlab()) {
            throw new InputException(term + " has a tail correction, which needs a volume that a slab does not have:"
                    + " switch the correction off");
        }
        return cell.periodic() ? 1 / cell.lattice().volume() : 0;
    }

    /** Adds this rank's share. */
    void add(Cell cell, Tally share) {
        share.addEnergy(energy * perVolume(cell));
        for (int axis = 0; axis < 3; axis++) {
            share.addVirial(axis, axis, virial * perVolume(cell));
        }
    }

    /** Adds each home atom's share. */
    void addByAtom(Cell cell, double[] energies) {
        for (int row = 0; row < homeTypes.length; row++) {
            energies[row] += atomEnergies[homeTypes[row]] * perVolume(cell);
        }
    }

    /** Passes on this rank's share of the correction between groups, given the group of each home atom. Collective. */
    void addByGroup(Cell cell, double[] groupOfRow, int groups, Ranks ranks, PairEnergies byGroups) {
        int types = atomEnergies.length;
        double[] here = new double[Math.multiplyExact(groups, types)];
        for (int row = 0; row < homeTypes.length; row++) {
            here[((int) groupOfRow[row]) * types + homeTypes[row]]++;
        }
        double[] everywhere = here.clone();
        ranks.sum(everywhere);
        double[] withType = new double[types];
        for (int own = 0; own < here.length; own++) {
            if (here[own] == 0) {
                continue;
            }
            for (int type = 0; type < types; type++) {
                withType[type] = here[own] * tail.energy(own % types, type) * perVolume(cell);
            }
            for (int other = 0; other < everywhere.length; other++) {
                double partners = everywhere[other] + (own == other ? tail.selfPairs() - 1 : 0);
                byGroups.add(own / types, other / types, partners * withType[other % types]);
            }
        }
    }
}
