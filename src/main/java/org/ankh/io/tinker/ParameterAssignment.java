package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.description.SystemFacts;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Polarization;
import org.jspecify.annotations.Nullable;

/**
 * Looks up each atom's charge, multipoles and polarizability in a {@link TinkerParameters}, for {@link TinkerRecipe}. A
 * term is null if no atom of the system has a record for it. In a divided file the ranks must agree on that, so all
 * methods are collective.
 */
final class ParameterAssignment {
    private static final MultipoleRecord NO_MOMENTS = new MultipoleRecord(0, 0, 0, List.of());

    private final TinkerParameters forceField;
    private final Subsystem subsystem;
    private final SystemFacts facts;
    private final int[] types;
    private final Bonds bonds;

    ParameterAssignment(TinkerParameters forceField, Subsystem subsystem) {
        this.forceField = forceField;
        this.subsystem = subsystem;
        facts = subsystem.facts();
        bonds = subsystem.bonds();
        types = new int[subsystem.rows().count()];
        for (int row = 0; row < types.length; row++) {
            types[row] = (int) subsystem.rows().get(row, 0);
        }
    }

    @Nullable
    PermanentMoments charges() {
        Map<Integer, Double> charges = forceField.charges();
        if (charges.isEmpty()) {
            return null;
        }
        Table moments = new Table(1, types.length);
        Missing missing = new Missing();
        for (int row = 0; row < types.length; row++) {
            int atom = subsystem.atom(row);
            Double charge = charges.getOrDefault(-1 - atom, charges.get(types[row]));
            missing.count(row, charge == null);
            moments.column(0)[row] = charge == null ? 0 : forceField.strength(atom) * charge;
        }
        return missing.warnUnlessAll("has no charge record and gets no charge")
                ? PermanentMoments.charges(moments)
                : null;
    }

    @Nullable
    PermanentMoments multipoles() {
        if (forceField.multipoles().isEmpty()) {
            return null;
        }
        List<MultipoleRecord> used = new ArrayList<>();
        int[] rows = new int[types.length];
        Missing missing = new Missing();
        Adjacency frameAtoms = facts.agree(() -> match(used, rows, missing));
        boolean any = missing.warnUnlessAll("fits no multipole record and gets no moments");
        return any ? term(used, rows, frameAtoms) : null;
    }

    /** Finds each atom's multipole record, as an index into {@code used}, and returns the atoms of the local frames. */
    private Adjacency match(List<MultipoleRecord> used, int[] rows, Missing missing) {
        LocalFrameSearch search = new LocalFrameSearch(bonds.links(), types);
        Adjacency.Builder frameAtoms = new Adjacency.Builder(types.length);
        IdentityHashMap<MultipoleRecord, Integer> full = new IdentityHashMap<>();
        IdentityHashMap<MultipoleRecord, Integer> weakened = new IdentityHashMap<>();
        for (int row = 0; row < types.length; row++) {
            MultipoleRecord multipole = subsystem.owns(row) ? multipole(row, search) : NO_MOMENTS;
            double strength = forceField.strength(subsystem.atom(row));
            missing.count(row, multipole.moments().isEmpty());
            Integer known = (strength == 1 ? full : weakened).putIfAbsent(multipole, used.size());
            rows[row] = known == null ? used.size() : known;
            if (known == null) {
                used.add(strength == 1 ? multipole : multipole.times(strength));
            }
            for (int axis = 0; axis < multipole.frameAtoms(); axis++) {
                frameAtoms.add(search.atom(axis), search.shift(axis));
            }
            frameAtoms.finishAtom();
        }
        return frameAtoms.build();
    }

    /** The topology of these terms, with polarization if there are multipoles and a polarizable atom. */
    TopologyBuilder topology(List<PermanentMoments> terms, @Nullable PermanentMoments multipoles, Polarization mode) {
        TopologyBuilder builder = new TopologyBuilder(bonds, subsystem).scales(forceField.scales());
        for (PermanentMoments term : terms) {
            builder.term(term);
        }
        if (multipoles != null) {
            polarize(builder, mode, multipoles);
        }
        return builder;
    }

    /** Adds polarization. As in Tinker, an atom of a free-energy window keeps the width of its damping. */
    private void polarize(TopologyBuilder builder, Polarization mode, PermanentMoments source) {
        List<Integer> paired = pairedTypes();
        Map<Integer, Integer> speciesOfType = new HashMap<>();
        List<PolarizeRecord> records = new ArrayList<>();
        List<Polarizability> values = new ArrayList<>();
        int[] species = new int[types.length];
        boolean polarizable = false;
        for (int row = 0; row < types.length; row++) {
            double strength = forceField.strength(subsystem.atom(row));
            Integer known = speciesOfType.putIfAbsent(strength == 1 ? types[row] : -types[row], records.size());
            species[row] = known == null ? records.size() : known;
            if (known == null) {
                PolarizeRecord own = forceField.polarize().getOrDefault(types[row], PolarizeRecord.NONE);
                double alpha = own.polarizability();
                records.add(own);
                values.add(new Polarizability(strength * alpha, alpha, own.damping(), paired.indexOf(types[row]) + 1));
                polarizable |= alpha != 0;
            }
        }
        if (facts.any("an atom is polarizable", polarizable)) {
            facts.agree(() -> builder.polarization(
                    new PolarizationModel(mode, source, species, values, specialDamping(paired)),
                    (row, other) -> shareGroup(row, records.get(species[row]), other, records.get(species[other]))));
        }
    }

    /** The system's types that have a {@code polpair} record. */
    private List<Integer> pairedTypes() {
        List<Integer> paired = new ArrayList<>();
        for (int type : forceField.pairedTypes()) {
            if (facts.any("an atom has type " + type, Arrays.stream(types).anyMatch(own -> own == type))) {
                paired.add(type);
            }
        }
        return paired;
    }

    private MultipoleRecord multipole(int row, LocalFrameSearch search) {
        MultipoleRecord own = forceField.ownMultipole(subsystem.atom(row));
        if (own != null) {
            search.adopt(row, own, subsystem);
            return own;
        }
        List<MultipoleRecord> records = forceField.multipoles().getOrDefault(types[row], List.of());
        int index = search.match(row, records);
        if (index >= 0 && !records.get(index).complete()) {
            throw subsystem.error(row, "takes a multipole record whose signs ask for more frame atoms than it names");
        }
        return index < 0 ? NO_MOMENTS : records.get(index);
    }

    private PermanentMoments term(List<MultipoleRecord> used, int[] rows, Adjacency frameAtoms) {
        Table moments = new Table(Moments.QUADRUPOLES.columns(), used.size());
        LocalFrame[] frames = new LocalFrame[used.size()];
        for (int index = 0; index < frames.length; index++) {
            List<Double> values = used.get(index).moments();
            frames[index] = used.get(index).frame();
            for (int column = 0; column < values.size(); column++) {
                moments.column(column)[index] = values.get(column);
            }
        }
        int order = (int) facts.max(
                "the order of the multipoles", PermanentMoments.order(moments).ordinal());
        return PermanentMoments.local(Moments.values()[order], moments, rows, frames, frameAtoms);
    }

    private boolean shareGroup(int row, PolarizeRecord own, int other, PolarizeRecord others) {
        boolean listed = own.partners().contains(types[other]);
        if (listed && !others.partners().contains(types[row])) {
            throw subsystem.error(
                    row,
                    "is in a one-sided polarization group: the polarize record of type " + types[row] + " lists type "
                            + types[other] + " of " + subsystem.name(other) + ", but not the reverse");
        }
        return listed;
    }

    /** The table of {@code polpair} records between some types. Index 0 stands for all types without such a record. */
    private @Nullable Damping[][] specialDamping(List<Integer> paired) {
        @Nullable Damping[][] pairs = new Damping[paired.size() + 1][paired.size() + 1];
        for (int first = 0; first < paired.size(); first++) {
            for (int second = 0; second < paired.size(); second++) {
                pairs[first + 1][second + 1] =
                        forceField.pairs(paired.get(first)).get(paired.get(second));
            }
        }
        return pairs;
    }

    /** Counts the atoms that lack a record. */
    private final class Missing {
        private int first;
        private int lacking;
        private boolean found;

        void count(int row, boolean lacks) {
            if (subsystem.owns(row)) {
                found |= !lacks;
                first = lacks && lacking == 0 ? row : first;
                lacking += lacks ? 1 : 0;
            }
        }

        /** Warns of atoms without a record, unless no atom has one. Returns whether any atom has a record. */
        boolean warnUnlessAll(String cause) {
            boolean any = facts.any("the contrary of: " + cause, found);
            long count = (long) facts.sum("the number of: " + cause, lacking);
            double earliest =
                    -facts.max("the first of: " + cause, lacking > 0 ? -subsystem.atom(first) : -Double.MAX_VALUE);
            if (any && lacking > 0 && subsystem.atom(first) == earliest) {
                String others = count > 1 ? "; " + count + " atoms in all are like it" : "";
                subsystem.warn(first, "of type " + types[first] + " " + cause + others);
            }
            return any;
        }
    }
}
