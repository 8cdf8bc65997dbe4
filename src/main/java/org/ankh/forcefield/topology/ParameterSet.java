package org.ankh.forcefield.topology;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Electrostatic parameters, collected record by record. Types are positive. As in Tinker, a negative number in place of
 * a type addresses the one atom of that number, counted from 1.
 */
public final class ParameterSet {
    private final Map<Integer, Double> charges = new HashMap<>();
    private final Map<Integer, List<MultipoleRecord>> multipoles = new HashMap<>();
    private final Map<Integer, Integer> preferredCounts = new HashMap<>();
    private final Map<Integer, PolarizeRecord> polarize = new HashMap<>();
    private final Map<Integer, Map<Integer, Damping>> pairs = new HashMap<>();
    private final Map<Scale, double[]> scales = new EnumMap<>(Scale.class);
    private boolean directEqualsPolar;

    public void setCharge(int type, double charge) {
        charges.put(type, charge);
    }

    /** A type's records are tried in the order added, the preferred ones first. A single atom takes its last. */
    public void addMultipole(int type, MultipoleRecord multipole, boolean preferred) {
        List<MultipoleRecord> records = multipoles.computeIfAbsent(type, key -> new ArrayList<>());
        records.add(preferred ? preferredCounts.merge(type, 1, Integer::sum) - 1 : records.size(), multipole);
    }

    public void setPolarize(int type, PolarizeRecord parameters) {
        polarize.put(type, parameters);
    }

    /** Replaces the damping that two types would get from their own records. */
    public void setPair(int first, int second, Damping damping) {
        pairs.computeIfAbsent(first, key -> new HashMap<>()).put(second, damping);
        pairs.computeIfAbsent(second, key -> new HashMap<>()).put(first, damping);
    }

    /** A value above 1 stands for its reciprocal. */
    public void setScale(Scale family, int index, double value) {
        scales(family)[index] = value > 1 ? 1 / value : value;
    }

    /** Scales the d field like the p field. */
    public void setDirectEqualsPolar() {
        directEqualsPolar = true;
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

    /** The types that have a damping of their own with this one. */
    Map<Integer, Damping> pairs(int type) {
        return pairs.getOrDefault(type, Map.of());
    }

    /** The four factors, then 1. */
    double[] scales(Scale family) {
        return scales.computeIfAbsent(family, Scale::defaults);
    }

    boolean directEqualsPolar() {
        return directEqualsPolar;
    }
}
