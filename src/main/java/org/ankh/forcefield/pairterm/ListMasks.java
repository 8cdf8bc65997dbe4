package org.ankh.forcefield.pairterm;

import java.util.Arrays;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.neighbours.ClusterList;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/**
 * Tells a pair term's neighbour list which pairs to mask, by turning the rows of bonded atoms into those of the list.
 */
final class ListMasks implements ClusterList.Exclusions {
    private final LocalAtoms atoms;
    private final PartnerLinks<TermPair> links;
    private final InteractionSites sites;
    private final BondedPairs bonded;
    private final Table listedParameters;

    /** For each home atom and bonded partner, its row in the list or −1. */
    private final int[] listRows;

    ListMasks(
            LocalAtoms atoms,
            PartnerLinks<TermPair> links,
            InteractionSites sites,
            BondedPairs bonded,
            Table listedParameters) {
        this.atoms = atoms;
        this.links = links;
        this.sites = sites;
        this.bonded = bonded;
        this.listedParameters = listedParameters;
        listRows = new int[atoms.partnerRows()];
    }

    @Override
    public void prepare(int rows) {
        sites.shareOffsets();
        Arrays.fill(listRows, -1);
        int[] listed = sites.listed();
        double[] indices = listedParameters.column(InteractionSites.INDEX);
        for (int row = 0; row < rows; row++) {
            int atom = row < listed.length ? listed[row] : atoms.rowOf((long) indices[row]);
            if (atom >= 0) {
                listRows[atom] = row;
            }
        }
    }

    @Override
    public void forEach(int row, Partner partner) {
        int atom = sites.listed()[row];
        Vec separation = new Vec();
        for (int link = links.start(atom); link < links.end(atom); link++) {
            if (bonded.isMasked(link) && listRows[links.row(link)] >= 0) {
                sites.separation(atom, link, separation);
                partner.accept(listRows[links.row(link)], separation);
            }
        }
    }
}
