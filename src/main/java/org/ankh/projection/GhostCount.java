package org.ankh.projection;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Partition;
import org.ankh.forcefield.neighbours.CellSet;
import org.ankh.forcefield.neighbours.GhostDemand;
import org.ankh.forcefield.neighbours.GhostGrid;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.Topology;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Ranks;

/**
 * Counts the messages for ghosts, which are a rank's copies of other ranks' atoms: the bonded partners of its own
 * atoms, and the atoms that lie within the reach of a neighbour list.
 */
final class GhostCount {
    private final TiledAtoms first;
    private final TiledAtoms last;
    private final Partition partition;

    /** For each rank, the atoms that it has as ghosts because they are bonded partners. */
    private final KeyIndex[] partners;

    private final Map<Double, Shell> shells = new HashMap<>();

    /**
     * The ghosts within one reach.
     *
     * @param all includes the bonded partners
     * @param added leaves the bonded partners out
     * @param search what each rank sends to find the added ghosts, apart from their values
     */
    private record Shell(AtomFlows all, AtomFlows added, Traffic[] search) {}

    /** The atoms have their home ranks from the first frame, and their positions from the last. */
    GhostCount(TiledAtoms first, TiledAtoms last, Partition partition, int ranks) {
        this.first = first;
        this.last = last;
        this.partition = partition;
        partners = new KeyIndex[ranks];
        Arrays.setAll(partners, rank -> new KeyIndex());
        Topology topology = first.unit().topology();
        findPartners(topology.partners().links());
        topology.others().forEach(term -> findPartners(term.partners().links()));
    }

    /** What a rank sends in an exchange, or nothing if the exchange is not one for ghosts. */
    Traffic traffic(Exchange exchange, int rank) {
        if (exchange instanceof Exchange.Ghosts ghosts) {
            AtomFlows flows =
                    shells.computeIfAbsent(ghosts.reach(), this::shell).all();
            return ghosts.returning() ? flows.returned(rank, ghosts.values()) : flows.sent(rank, ghosts.values());
        }
        if (exchange instanceof Exchange.GhostSearch search) {
            Shell shell = shells.computeIfAbsent(search.reach(), this::shell);
            return shell.search()[rank].plus(
                    new Traffic(0, shell.added().sent(rank, search.values()).values()));
        }
        return Traffic.NONE;
    }

    private int home(long atom) {
        return partition.owner(first.leaf(atom));
    }

    private void findPartners(Adjacency links) {
        int[] homes = new int[first.unit().topology().atoms()];
        for (long copy = 0; copy < first.count(); copy += homes.length) {
            long start = copy;
            Arrays.setAll(homes, atom -> home(start + atom));
            for (int atom = 0; atom < homes.length; atom++) {
                for (int link = links.start(atom); link < links.end(atom); link++) {
                    boolean sameCopy = links.shift(link) == LatticeShift.NONE;
                    long other = sameCopy
                            ? start + links.atom(link)
                            : first.shifted(start, links.shift(link), links.atom(link));
                    if (homes[atom] != (sameCopy ? homes[links.atom(link)] : home(other))) {
                        partners[homes[atom]].add(other);
                    }
                }
            }
        }
    }

    /** Runs the real search for the ranks that need each cell's atoms, with a thread for each rank. */
    private Shell shell(double reach) {
        int size = partners.length;
        Shell shell = new Shell(new AtomFlows(size), new AtomFlows(size), new Traffic[size]);
        for (int rank = 0; rank < size; rank++) {
            for (long atom : partners[rank].sorted()) {
                shell.all().add(home(atom), rank);
            }
        }
        if (reach == 0) {
            return shell;
        }
        GhostGrid grid = new GhostGrid(last.cell(), reach);
        CellSet[] occupied = new CellSet[size];
        Arrays.setAll(occupied, rank -> new CellSet());
        last.forEach(atom -> occupied[home(atom)].add(last.locate(grid::key, atom)));
        List<GhostDemand> loans = LocalCommunicator.run(size, communicator -> {
            Ranks ranks = new Ranks(communicator);
            GhostDemand found = new GhostDemand(ranks, grid, occupied[ranks.rank()], last.count());
            shell.search()[ranks.rank()] =
                    new Traffic(ranks.messages() + found.receivers().length, ranks.bytes() / Double.BYTES);
            return found;
        });
        last.forEach(atom -> {
            int home = home(atom);
            loans.get(home).forReceivers(last.locate(grid::key, atom), rank -> {
                if (partners[rank].find(atom) == KeyIndex.ABSENT) {
                    shell.added().add(home, rank);
                    shell.all().add(home, rank);
                }
            });
        });
        return shell;
    }
}
