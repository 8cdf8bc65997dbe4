package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.pairs.PairList;
import org.ankh.model.Phase;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.Team;

/**
 * A Verlet list of the pairs of atoms and periodic images that an interaction may reach, for Thole damping. The atoms
 * of other ranks among them become ghosts of the {@link LocalAtoms}, so that tables of moments and dipoles cover them.
 */
public final class NeighbourList {
    private final LocalAtoms atoms;
    private final PairRange range;
    private final ListSkin skin;
    private final SiteTree tree = new SiteTree();
    private final List<TreeSearch> searches;
    private final CandidatePairs[] candidates;
    private int[] slots = new int[0];

    public NeighbourList(LocalAtoms atoms, PairRange range) {
        this.atoms = atoms;
        this.range = range;
        skin = new ListSkin(atoms.team(), range.longestReach());
        searches = atoms.team().workers().perThread(worker -> new TreeSearch(tree));
        candidates = new CandidatePairs[atoms.loops().stretches()];
        Arrays.setAll(candidates, index -> new CandidatePairs(range));
    }

    /**
     * Builds the list again if the atoms have moved too far, which changes the ghosts. Collective.
     *
     * @param phase gets the time that is not spent on messages
     */
    public void update(Phase phase) {
        if (range.longestReach() == 0) {
            return;
        }
        if (skin.holds(atoms.cell(), atoms.positions(), atoms.size(), atoms.home())) {
            atoms.loops().each((worker, from, to) -> {
                if (skin.owesSearch(from / AtomLoops.GRAIN)) {
                    search(worker, from, to);
                }
            });
        } else {
            build(phase);
        }
    }

    private void build(Phase phase) {
        Team team = atoms.team();
        if (team.ranks().size() > 1) {
            team.profile().lap(phase);
            atoms.replaceNeighbours(GhostChoice.of(atoms, atoms.positions(), range.longestReach()), range.parameters());
            team.profile().lap(Phase.EXCHANGE);
        }
        skin.restart(atoms.cell(), atoms.positions(), atoms.size());
        tree.build(skin, team.workers(), atoms.size());
        slots = slots.length < atoms.size() ? new int[tree.rows().length] : slots;
        for (int slot = 0; slot < atoms.size(); slot++) {
            slots[tree.rows()[slot]] = slot;
        }
        atoms.loops().each(this::search);
        if (team.ranks().size() > 1) {
            boolean[] listed = new boolean[atoms.size()];
            for (CandidatePairs some : candidates) {
                some.markPartners(listed);
            }
            atoms.keepNeighbours(listed, new Exchange.Neighbours(range::reach, ListSkin.WIDTH, false));
        }
    }

    private void search(int worker, int from, int to) {
        CandidatePairs found = candidates[from / AtomLoops.GRAIN];
        found.clear(from);
        for (int row = from; row < to; row++) {
            if (range.reach(row) > 0) {
                found.addAround(row, slots[row], tree, searches.get(worker));
            }
        }
    }

    /**
     * Overwrites a list with the pairs of one range of home atoms that may interact now, and with their separations.
     *
     * @param from the range's first row
     * @param closest pairs up to this squared distance are left out, in Å²
     */
    public void fill(int from, double closest, PairList pairs) {
        candidates[from / AtomLoops.GRAIN].fill(skin, closest, pairs);
    }
}
