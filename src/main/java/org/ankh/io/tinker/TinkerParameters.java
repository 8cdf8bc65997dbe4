package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.ScaleFactors;
import org.jspecify.annotations.Nullable;

/**
 * The electrostatic parameters of a Tinker force field, by atom type. {@link TinkerRecords} fills it, and {@link
 * ParameterAssignment} looks atoms up in it. As in Tinker, −n in place of a type addresses atom n, counted from 1.
 */
final class TinkerParameters {
    private final Map<Integer, Double> charges = new HashMap<>();
    private final Map<Integer, List<MultipoleRecord>> multipoles = new HashMap<>();
    private final Map<Integer, Integer> preferredCounts = new HashMap<>();
    private final Map<Integer, PolarizeRecord> polarize = new HashMap<>();
    private final Map<Integer, Map<Integer, Damping>> pairs = new TreeMap<>();
    private final ScaleFactors scales = new ScaleFactors();
    private final BitSet singled = new BitSet();
    private BitSet weakened = new BitSet();
    private double strength = 1;

    /**
     * Adds a record. A type's records are tried in the order added, the preferred ones (the key's) first. Of the
     * records for a single atom, the last counts.
     */
    void addMultipole(int type, MultipoleRecord multipole, boolean preferred) {
        List<MultipoleRecord> records = multipoles.computeIfAbsent(type, key -> new ArrayList<>());
        records.add(preferred ? preferredCounts.merge(type, 1, Integer::sum) - 1 : records.size(), multipole);
        if (type < 0) {
            singled.set(-1 - type);
        }
    }

    /** The record that addresses one atom, counted from 0, or null if there is none. */
    @Nullable
    MultipoleRecord ownMultipole(int atom) {
        List<MultipoleRecord> own = singled.get(atom) ? multipoles.get(-1 - atom) : null;
        return own == null ? null : own.get(own.size() - 1);
    }

    /** Scales the moments and polarizabilities of the atoms of a free-energy window. */
    void weaken(BitSet atoms, double factor) {
        weakened = atoms;
        strength = factor;
    }

    /** The factor on an atom's moments and polarizability. */
    double strength(int atom) {
        return weakened.get(atom) ? strength : 1;
    }

    /** Stores a {@code polpair} record, which replaces the damping that two types would get from their own records. */
    void setPair(int first, int second, Damping damping) {
        pairs.computeIfAbsent(first, key -> new HashMap<>()).put(second, damping);
        pairs.computeIfAbsent(second, key -> new HashMap<>()).put(first, damping);
    }

    Map<Integer, Double> charges() {
        return charges;
    }

    Map<Integer, List<MultipoleRecord>> multipoles() {
        return multipoles;
    }

    Map<Integer, PolarizeRecord> polarize() {
        return polarize;
    }

    /** The {@code polpair} records of one type, by the other type. */
    Map<Integer, Damping> pairs(int type) {
        return pairs.getOrDefault(type, Map.of());
    }

    /** The types that have a {@code polpair} record, in ascending order. */
    Set<Integer> pairedTypes() {
        return pairs.keySet();
    }

    ScaleFactors scales() {
        return scales;
    }
}
