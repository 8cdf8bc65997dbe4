package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.comm.Message;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Polarization;
import org.ankh.model.Lattice;

/** For each home atom, the pairs that polarization scales or damps: its partners, and all atoms and images in reach. */
final class PairList {
    private final LocalAtoms atoms;
    private final Polarization polarization;
    private final Thole thole;
    private final LocalLinks partners;
    private final Bins bins = new Bins();
    private final Neighbours[] searches;
    private final PairBlock[] blocks;

    /** For each block, the pair, tile and atom of the neighbours that have no row yet. */
    private final Message[] missing;

    PairList(LocalAtoms atoms, Polarization polarization, Thole thole) {
        this.atoms = atoms;
        this.polarization = polarization;
        this.thole = thole;
        partners = new LocalLinks(atoms, polarization.partners().links());
        searches = new Neighbours[atoms.team().workers().threads()];
        blocks = new PairBlock[atoms.loops().stretches()];
        missing = new Message[blocks.length];
        Arrays.setAll(searches, worker -> new Neighbours(bins));
        Arrays.setAll(blocks, block -> new PairBlock());
        Arrays.setAll(missing, block -> new Message());
    }

    PairBlock block(int row) {
        return blocks[row / Loops.GRAIN];
    }

    /** Lists the pairs of the frame that the atoms were moved to. May add ghosts. */
    void build(Configuration unit) {
        if (thole.longestReach() > 0) {
            bins.fill(unit, thole.longestReach(), atoms.team().workers());
        }
        atoms.loops().each((worker, from, to) -> list(unit, searches[worker], from, to));
        for (int block = 0; block < blocks.length; block++) {
            Message absent = missing[block];
            while (absent.hasNext()) {
                blocks[block].setPartner(absent.nextInt(), atoms.add(absent.nextLong(), absent.nextInt()));
            }
        }
    }

    private void list(Configuration unit, Neighbours search, int from, int to) {
        PairBlock block = block(from);
        block.clear();
        missing[from / Loops.GRAIN].clear();
        Vec r = new Vec();
        Vec scratch = new Vec();
        for (int row = from; row < to; row++) {
            for (int link = partners.start(row); link < partners.end(row); link++) {
                r.between(atoms.positions(), row, partners.row(link));
                block.add(partners.row(link), r);
            }
            int species = polarization.species(atoms.atom(row));
            double reach = thole.reach(species);
            int found = reach > 0 ? search.find(unit.positions(), atoms.atom(row), reach) : 0;
            for (int i = 0; i < found; i++) {
                int other = search.atom(i);
                search.separation(i, r);
                double squared = r.dot(r);
                if (squared < thole.squaredReach(thole.pair(species, polarization.species(other)))
                        && squared > Neighbours.SAME_PLACE
                        && !isPartner(row, other, r, scratch)) {
                    addNeighbour(unit, row, other, r, scratch);
                }
            }
            block.finishRow(row);
        }
        block.finish();
    }

    /** Another image of a partner is none. */
    private boolean isPartner(int row, int other, Vec r, Vec scratch) {
        Adjacency links = polarization.partners().links();
        int entry = links.start(atoms.atom(row));
        for (int link = partners.start(row); link < partners.end(row); link++, entry++) {
            if (links.atom(entry) == other) {
                scratch.between(atoms.positions(), row, partners.row(link));
                scratch.add(-1, r);
                if (scratch.dot(scratch) < Neighbours.SAME_PLACE) {
                    return true;
                }
            }
        }
        return false;
    }

    private void addNeighbour(Configuration unit, int row, int other, Vec r, Vec shift) {
        long tile = atoms.tile(row);
        if (atoms.tiling().copies().count() > 1) {
            shift.between(unit.positions(), other, atoms.atom(row));
            shift.add(1, r);
            if (shift.dot(shift) > Neighbours.SAME_PLACE) {
                Lattice lattice = unit.cell().lattice();
                tile = atoms.tiling()
                        .wrapped(
                                tile,
                                Math.round(lattice.fraction(0, shift.x, shift.y, shift.z)),
                                Math.round(lattice.fraction(1, shift.x, shift.y, shift.z)),
                                Math.round(lattice.fraction(2, shift.x, shift.y, shift.z)));
            }
        }
        int partner = tile == atoms.tile(row) ? atoms.findBeside(row, other) : atoms.find(tile, other);
        int pair = block(row).add(partner, r);
        if (partner == LocalAtoms.ABSENT) {
            Message absent = missing[row / Loops.GRAIN];
            absent.put(pair);
            absent.putLong(tile);
            absent.put(other);
        }
    }
}
