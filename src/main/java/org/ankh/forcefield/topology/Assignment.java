package org.ankh.forcefield.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/** Gives typed, bonded atoms their parameters from a force field. A part is null if no atom has a record for it. */
public final class Assignment {
    private static final MultipoleRecord NO_MOMENTS = new MultipoleRecord(0, 0, 0, List.of());

    private final ParameterSet forceField;
    private final int[] types;
    private final Adjacency bonds;
    private final AtomReporter reporter;

    public Assignment(ParameterSet forceField, int[] types, Bonds bonds, AtomReporter reporter) {
        this.forceField = forceField;
        this.types = types;
        this.bonds = bonds.links();
        this.reporter = reporter;
    }

    public @Nullable PermanentTerm charges() {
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
        Partners partners = PartnerLists.permanent(bonds, types.length, forceField.scales(Scale.CHARGE));
        return new PermanentTerm(Moments.CHARGES, moments, new int[0], new FrameKind[0], Adjacency.NONE, partners);
    }

    public @Nullable PermanentTerm multipoles() {
        if (forceField.multipoles().isEmpty()) {
            return null;
        }
        FrameSearch search = new FrameSearch(bonds, types);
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

    public @Nullable Polarization polarization(PolarizationMode mode, PermanentTerm source) {
        Map<Integer, Integer> speciesOfType = new HashMap<>();
        List<PolarizeRecord> records = new ArrayList<>();
        int[] species = new int[types.length];
        for (int atom = 0; atom < types.length; atom++) {
            Integer known = speciesOfType.putIfAbsent(types[atom], records.size());
            species[atom] = known == null ? records.size() : known;
            if (known == null) {
                records.add(forceField.polarize().getOrDefault(types[atom], PolarizeRecord.NONE));
            }
        }
        double[] polarizabilities = new double[records.size()];
        boolean polarizable = false;
        boolean directDamping = false;
        for (int i = 0; i < polarizabilities.length; i++) {
            polarizabilities[i] = records.get(i).polarizability();
            polarizable |= polarizabilities[i] != 0;
            directDamping |= records.get(i).damping().direct() != 0;
        }
        if (!polarizable) {
            return null;
        }
        PolarizationGroups groups = new PolarizationGroups(
                bonds,
                (atom, other) -> shareGroup(atom, records.get(species[atom]), other, records.get(species[other])),
                types.length,
                reporter);
        return new Polarization(
                mode,
                source,
                new Polarization.Species(species, polarizabilities, damping(speciesOfType, records), directDamping),
                PartnerLists.polarization(bonds, types.length, groups, forceField));
    }

    private MultipoleRecord multipole(int atom, FrameSearch search) {
        List<MultipoleRecord> own = forceField.multipoles().get(-1 - atom);
        if (own != null) {
            MultipoleRecord last = own.get(own.size() - 1);
            search.adopt(atom, last);
            return last;
        }
        List<MultipoleRecord> records = forceField.multipoles().getOrDefault(types[atom], List.of());
        int index = search.match(atom, records);
        if (index >= 0 && !records.get(index).complete()) {
            throw reporter.error(atom, "takes a multipole record whose signs ask for more frame atoms than it names");
        }
        return index < 0 ? NO_MOMENTS : records.get(index);
    }

    /** Keeps only the orders that some atom has, because lower orders have faster kernels. */
    private PermanentTerm term(
            IdentityHashMap<MultipoleRecord, Integer> rowOfRecord, int[] rows, Adjacency frameAtoms) {
        Table moments = new Table(Moments.QUADRUPOLES.columns(), rowOfRecord.size());
        FrameKind[] frames = new FrameKind[rowOfRecord.size()];
        int last = 0;
        for (Map.Entry<MultipoleRecord, Integer> entry : rowOfRecord.entrySet()) {
            List<Double> values = entry.getKey().moments();
            frames[entry.getValue()] = entry.getKey().frame();
            for (int column = 0; column < values.size(); column++) {
                moments.column(column)[entry.getValue()] = values.get(column);
                last = values.get(column) == 0 ? last : Math.max(last, column);
            }
        }
        Partners partners = PartnerLists.permanent(bonds, types.length, forceField.scales(Scale.MULTIPOLE));
        if (last < Moments.DIPOLE) {
            return new PermanentTerm(Moments.CHARGES, moments, rows, new FrameKind[0], Adjacency.NONE, partners);
        }
        Moments kind = last < Moments.QUADRUPOLE ? Moments.DIPOLES : Moments.QUADRUPOLES;
        return new PermanentTerm(kind, moments, rows, frames, frameAtoms, partners);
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

    private Damping[][] damping(Map<Integer, Integer> speciesOfType, List<PolarizeRecord> records) {
        Damping[][] pairs = new Damping[records.size()][records.size()];
        for (Map.Entry<Integer, Integer> first : speciesOfType.entrySet()) {
            Damping own = records.get(first.getValue()).damping();
            Damping[] row = pairs[first.getValue()];
            for (int second = 0; second < row.length; second++) {
                row[second] = own.with(records.get(second).damping());
            }
            for (Map.Entry<Integer, Damping> special :
                    forceField.pairs(first.getKey()).entrySet()) {
                Integer second = speciesOfType.get(special.getKey());
                if (second != null) {
                    row[second] = special.getValue();
                }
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
