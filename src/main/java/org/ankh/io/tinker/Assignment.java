package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.FrameKind;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/** Gives typed, bonded atoms their parameters from a force field. A part is null if no atom has a record for it. */
final class Assignment {
    private static final MultipoleRecord NO_MOMENTS = new MultipoleRecord(0, 0, 0, List.of());

    private final ParameterSet forceField;
    private final int[] types;
    private final Bonds bonds;
    private final AtomReporter reporter;

    Assignment(ParameterSet forceField, int[] types, Bonds bonds, AtomReporter reporter) {
        this.forceField = forceField;
        this.types = types;
        this.bonds = bonds;
        this.reporter = reporter;
    }

    @Nullable
    PermanentTerm charges() {
        Map<Integer, Double> charges = forceField.charges();
        if (charges.isEmpty()) {
            return null;
        }
        Table moments = new Table(1, types.length);
        Missing missing = new Missing();
        for (int atom = 0; atom < types.length; atom++) {
            Double charge = charges.getOrDefault(-1 - atom, charges.get(types[atom]));
            if (charge == null) {
                missing.add(atom);
            } else {
                moments.column(0)[atom] = charge;
            }
        }
        if (!missing.warnUnlessAll("has no charge record and gets no charge")) {
            return null;
        }
        return PermanentTerm.charges(moments);
    }

    @Nullable
    PermanentTerm multipoles() {
        if (forceField.multipoles().isEmpty()) {
            return null;
        }
        FrameSearch search = new FrameSearch(bonds.links(), types);
        Adjacency.Builder frameAtoms = new Adjacency.Builder(types.length);
        IdentityHashMap<MultipoleRecord, Integer> rowOfRecord = new IdentityHashMap<>();
        int[] rows = new int[types.length];
        Missing missing = new Missing();
        for (int atom = 0; atom < types.length; atom++) {
            MultipoleRecord multipole = multipole(atom, search);
            if (multipole.moments().isEmpty()) {
                missing.add(atom);
            }
            rowOfRecord.putIfAbsent(multipole, rowOfRecord.size());
            rows[atom] = rowOfRecord.getOrDefault(multipole, 0);
            for (int axis = 0; axis < multipole.frameAtoms(); axis++) {
                frameAtoms.add(search.atom(axis), search.shift(axis));
            }
            frameAtoms.finishAtom();
        }
        boolean any = missing.warnUnlessAll("fits no multipole record and gets no moments");
        return any ? term(rowOfRecord, rows, frameAtoms.build()) : null;
    }

    /** The topology of these terms, with polarization if there are multipoles and a polarizable atom. */
    TopologyBuilder topology(List<PermanentTerm> terms, @Nullable PermanentTerm multipoles, PolarizationMode mode) {
        TopologyBuilder builder = new TopologyBuilder(bonds, reporter).scales(forceField.scales());
        for (PermanentTerm term : terms) {
            builder.term(term);
        }
        if (multipoles != null) {
            polarize(builder, mode, multipoles);
        }
        return builder;
    }

    private void polarize(TopologyBuilder builder, PolarizationMode mode, PermanentTerm source) {
        Map<Integer, Integer> speciesOfType = new HashMap<>();
        List<PolarizeRecord> records = new ArrayList<>();
        List<Polarizability> values = new ArrayList<>();
        List<Integer> paired = new ArrayList<>();
        int[] species = new int[types.length];
        boolean polarizable = false;
        for (int atom = 0; atom < types.length; atom++) {
            Integer known = speciesOfType.putIfAbsent(types[atom], records.size());
            species[atom] = known == null ? records.size() : known;
            if (known == null) {
                PolarizeRecord own = forceField.polarize().getOrDefault(types[atom], PolarizeRecord.NONE);
                boolean special = !forceField.pairs(types[atom]).isEmpty() && paired.add(types[atom]);
                double alpha = own.polarizability();
                records.add(own);
                values.add(new Polarizability(alpha, alpha, own.damping(), special ? paired.size() : 0));
                polarizable |= alpha != 0;
            }
        }
        if (polarizable) {
            builder.polarization(
                    new PolarizationModel(mode, source, species, values, specialDamping(paired)),
                    (atom, other) -> shareGroup(atom, records.get(species[atom]), other, records.get(species[other])));
        }
    }

    private MultipoleRecord multipole(int atom, FrameSearch search) {
        List<MultipoleRecord> own = forceField.multipoles().get(-1 - atom);
        if (own != null) {
            MultipoleRecord last = own.get(own.size() - 1);
            search.adopt(atom, last, bonds);
            return last;
        }
        List<MultipoleRecord> records = forceField.multipoles().getOrDefault(types[atom], List.of());
        int index = search.match(atom, records);
        if (index >= 0 && !records.get(index).complete()) {
            throw reporter.error(atom, "takes a multipole record whose signs ask for more frame atoms than it names");
        }
        return index < 0 ? NO_MOMENTS : records.get(index);
    }

    private PermanentTerm term(
            IdentityHashMap<MultipoleRecord, Integer> rowOfRecord, int[] rows, Adjacency frameAtoms) {
        Table moments = new Table(Moments.QUADRUPOLES.columns(), rowOfRecord.size());
        FrameKind[] frames = new FrameKind[rowOfRecord.size()];

        for (Map.Entry<MultipoleRecord, Integer> entry : rowOfRecord.entrySet()) {
            List<Double> values = entry.getKey().moments();
            frames[entry.getValue()] = entry.getKey().frame();
            for (int column = 0; column < values.size(); column++) {
                moments.column(column)[entry.getValue()] = values.get(column);
            }
        }
        return PermanentTerm.local(PermanentTerm.order(moments), moments, rows, frames, frameAtoms);
    }

    private boolean shareGroup(int atom, PolarizeRecord own, int other, PolarizeRecord others) {
        boolean listed = own.partners().contains(types[other]);
        if (listed && !others.partners().contains(types[atom])) {
            throw reporter.error(
                    atom,
                    "is in a one-sided polarization group: the polarize record of type " + types[atom] + " lists type "
                            + types[other] + " of atom " + (other + 1) + ", but not the reverse");
        }
        return listed;
    }

    /** The {@code polpair} records between these types, whose pair classes count from 1. */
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
        private int count;

        void add(int atom) {
            first = count++ == 0 ? atom : first;
        }

        /** Returns whether any atom has a record. */
        boolean warnUnlessAll(String cause) {
            if (count > 0 && count < types.length) {
                String others = count > 1 ? "; " + count + " atoms in all are like it" : "";
                reporter.warn(first, "of type " + types[first] + " " + cause + others);
            }
            return count < types.length;
        }
    }
}
