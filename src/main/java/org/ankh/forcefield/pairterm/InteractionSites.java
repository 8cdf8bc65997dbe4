package org.ankh.forcefield.pairterm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/**
 * The points at which a rank's atoms take part in a pair term. A site lies on its atom, unless it is <em>reduced</em>:
 * moved towards a parent atom, as AMOEBA moves those of hydrogens. Only the sites of atoms that interact are <em>listed
 * </em>, and have a row in the neighbour list.
 */
final class InteractionSites {
    /** The columns of {@link #parameters}, which go on with those of the formula. */
    static final int INDEX = 0;

    static final int TYPE = 1;
    static final int COLUMNS = 2;

    private final LocalAtoms atoms;
    private final PartnerLinks<TermPair> links;
    private final int[] types;
    private final Table parameters = new Table();

    /** The atom of each listed site. */
    private final int[] listed;

    /** The atoms whose sites are reduced, with the link to each one's parent and the parent's weight in the site. */
    private final int[] reduced;

    private final int[] parentLinks;
    private final double[] parentWeights;
    private final Table parentShares = new Table();
    private final boolean anyReduced;

    /** By atom, from the atom to its site. */
    private final Table offsets = new Table();

    private final Table positions = new Table();

    /** Collective. */
    InteractionSites(LocalAtoms atoms, TermTopology term, PairPotential potential) {
        this.atoms = atoms;
        links = atoms.links(term);
        types = IntStream.range(0, atoms.home()).map(potential::type).toArray();
        listed = IntStream.range(0, atoms.home())
                .filter(row -> potential.interacts(types[row]))
                .toArray();
        Adjacency named = term.named();
        reduced = IntStream.range(0, atoms.home())
                .filter(row ->
                        potential.reduction(row) != 1 && named.end(atoms.atom(row)) > named.start(atoms.atom(row)))
                .toArray();
        parentLinks = Arrays.stream(reduced)
                .map(row -> links.find(row, named, named.start(atoms.atom(row))))
                .toArray();
        parentWeights = Arrays.stream(reduced)
                .mapToDouble(row -> 1 - potential.reduction(row))
                .toArray();
        anyReduced = atoms.team().ranks().any(reduced.length > 0);
        parentShares.resize(3, reduced.length);
        offsets.reset(3, atoms.partnerRows());
        offsets.resize(3, atoms.home());
        positions.resize(3, listed.length);
        readParameters(term, potential.columns());
    }

    private void readParameters(TermTopology term, List<TermParameter> columns) {
        parameters.resize(COLUMNS + columns.size(), atoms.home());
        for (int row = 0; row < atoms.home(); row++) {
            parameters.column(INDEX)[row] = (double) atoms.indices()[row];
            parameters.column(TYPE)[row] = types[row];
            for (int c = 0; c < columns.size(); c++) {
                parameters.column(COLUMNS + c)[row] = term.value(columns.get(c), atoms.atom(row), 0);
            }
        }
        atoms.shareWithPartners(parameters);
    }

    /** By home atom. */
    int[] types() {
        return types;
    }

    /** By atom, bonded partners included. */
    Table parameters() {
        return parameters;
    }

    /** The home atom of each listed site. */
    int[] listed() {
        return listed;
    }

    /** Places the sites for the atoms' present positions, and returns the positions of the listed sites. */
    Table place() {
        atoms.team().workers().forEach(3, (worker, axis) -> {
            double[] offset = offsets.column(axis);
            double[] toParent = links.separations().column(axis);
            for (int i = 0; i < reduced.length; i++) {
                offset[reduced[i]] = parentWeights[i] * toParent[parentLinks[i]];
            }
            double[] atom = atoms.positions().column(axis);
            double[] site = positions.column(axis);
            for (int i = 0; i < listed.length; i++) {
                site[i] = atom[listed[i]] + offset[listed[i]];
            }
        });
        return positions;
    }

    /** Tells other ranks where the sites of their bonded partners lie, which {@link #separation} needs. Collective. */
    void shareOffsets() {
        if (anyReduced) {
            atoms.shareWithPartners(offsets);
        }
    }

    /** Sets a vector to the separation from a home atom's site to the site of one of its partners. */
    void separation(int row, int link, Vec separation) {
        int partner = links.row(link);
        Table between = links.separations();
        separation.set(
                between.column(0)[link] + offsets.column(0)[partner] - offsets.column(0)[row],
                between.column(1)[link] + offsets.column(1)[partner] - offsets.column(1)[row],
                between.column(2)[link] + offsets.column(2)[partner] - offsets.column(2)[row]);
    }

    /** Adds the values of the listed home sites to those of their atoms. */
    void addListed(Table byListedSite, Table byAtom) {
        atoms.team().workers().forEach(byAtom.columns(), (worker, c) -> {
            double[] from = byListedSite.column(c);
            double[] to = byAtom.column(c);
            for (int i = 0; i < listed.length; i++) {
                to[listed[i]] += from[i];
            }
        });
    }

    /**
     * Adds the gradients at the home atoms' sites to those of the atoms, and overwrites the former. A reduced site
     * shares its gradient with the parent, which may be a ghost. Collective.
     */
    void spread(Table atSites, Table atAtoms) {
        if (anyReduced) {
            atoms.clearPartners(atSites, 3);
            atoms.team().workers().forEach(3, (worker, axis) -> {
                double[] gradient = atSites.column(axis);
                double[] share = parentShares.column(axis);
                for (int i = 0; i < reduced.length; i++) {
                    share[i] = parentWeights[i] * gradient[reduced[i]];
                }
                for (int i = 0; i < reduced.length; i++) {
                    gradient[reduced[i]] -= share[i];
                    gradient[links.row(parentLinks[i])] += share[i];
                }
            });
            atoms.collect(atSites, 3);
        }
        atoms.loops().add(atAtoms, 1, atSites, 3);
    }
}
