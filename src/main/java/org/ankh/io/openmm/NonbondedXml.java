package org.ankh.io.openmm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.io.frame.VanDerWaalsDraft;
import org.ankh.io.frame.VanDerWaalsDraft.Column;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a NonbondedForce for {@link ForcesXml}: its charges, Lennard-Jones parameters and exceptions, with the offsets
 * that global parameters add to them.
 */
final class NonbondedXml {
    /** OpenMM numbers its methods: 0 is NoCutoff, 1 and 2 are reaction fields, and the rest are lattice sums. */
    private static final int FIRST_LATTICE_SUM = 3;

    private static final int LJPME = 5;

    /** The attributes of a particle, an exception or an offset. Only the first is read for electrostatics alone. */
    private static final List<String> VALUES = List.of("q", "sig", "eps");

    private final XmlFile xml;
    private final ParticleTable particles;
    private final Map<String, Double> stateValues;
    private final Map<String, Double> defaults = new HashMap<>();
    private final Map<Integer, double[]> particleOffsets = new HashMap<>();
    private final Map<Integer, double[]> exceptionOffsets = new HashMap<>();
    private final String place;
    private final int method;
    private final boolean direct;
    private final int relation;
    private int count;
    private int exceptions;
    private boolean charged;
    private boolean hasWells;

    /** Whether a State has moved a Lennard-Jones parameter from its default. */
    private boolean wellsMoved;

    /** Reads the force at which the file stands. A State's values replace the defaults of global parameters. */
    NonbondedXml(XmlFile xml, ParticleTable particles, Map<String, Double> stateValues, ReadLog log) {
        this.xml = xml;
        this.particles = particles;
        this.stateValues = stateValues;
        place = xml.place();
        method = xml.integer("method", 0, LJPME);
        direct = !xml.text("includeDirectSpace", "1").equals("0");
        relation = xml.text("exceptionsUsePeriodic", "0").equals("0")
                ? ParticleTable.EXCEPTION
                : ParticleTable.PERIODIC_EXCEPTION;
        double cutoff = method == 0 ? Double.POSITIVE_INFINITY : xml.value("cutoff");
        double taper = xml.text("useSwitchingFunction", "0").equals("1") ? xml.value("switchingDistance") : cutoff;
        boolean tail = periodic() && xml.text("dispersionCorrection", "0").equals("1");
        xml.forEachItem(this::item);
        particles.checkCount(count, xml);
        check();
        if (hasWells && particles.vanDerWaals != null) {
            if (method == LJPME) {
                throw new InputException(
                        place + ": van der Waals with LJPME is not supported; create the System with PME");
            }
            particles.vanDerWaals.claim("NonbondedForce", place, periodic(), cutoff, taper);
            particles.vanDerWaals.draft.set("tail", tail ? "openmm-nonbonded" : "none");
        }
        if (tail && wellsMoved) {
            log.warn(place
                    + ": the dispersion correction follows the State's parameters; OpenMM's keeps to their defaults");
        }
    }

    private void check() {
        if (!particleOffsets.isEmpty() || !exceptionOffsets.isEmpty()) {
            throw new InputException(place + ": an offset names no particle or exception that follows it");
        }
        if (charged && method > 0 && method < FIRST_LATTICE_SUM) {
            throw new InputException(
                    place + ": NonbondedForce with " + (method == 1 ? "CutoffNonPeriodic" : "CutoffPeriodic")
                            + " is not supported: it is a reaction field; create the System with NoCutoff or PME");
        }
        if ((charged || hasWells) && !direct) {
            throw new InputException(place + ": NonbondedForce without includeDirectSpace is not supported");
        }
    }

    /** Whether any charge, or product of an exception, is not zero. */
    boolean charged() {
        return charged;
    }

    boolean periodic() {
        return method > 1;
    }

    private void item(String list) {
        switch (list) {
            case "GlobalParameters" -> defaults.put(xml.text("name", ""), xml.value("default"));
            case "ParticleOffsets" -> offset(particleOffsets, "particle");
            case "ExceptionOffsets" -> offset(exceptionOffsets, "exception");
            case "Particles" -> particle(values(particleOffsets.remove(count)));
            case "Exceptions" -> {
                double[] values = values(exceptionOffsets.remove(exceptions++));
                particles.pair(xml, relation, values[0], LennardJones.of(values[1], values[2]));
            }
            default -> throw xml.unsupported(list, "NonbondedForce");
        }
    }

    private void particle(double[] values) {
        particles.visit(count, xml);
        particles.set(count, ParticleTable.POINT_CHARGE, values[0]);
        // Where another force has the wells, this one has none, and must not overwrite them.
        if (values[2] > 0) {
            hasWells = true;
            particles.set(
                    count, Column.RADIUS, XmlFile.NANOMETRE * VanDerWaalsDraft.MINIMUM_OVER_SIGMA * values[1] / 2);
            particles.set(count, Column.EPSILON, values[2] / XmlFile.KILOJOULES);
        }
        count++;
    }

    private int valueCount() {
        return particles.vanDerWaals == null ? 1 : VALUES.size();
    }

    private void offset(Map<Integer, double[]> offsets, String target) {
        String name = xml.text("parameter", "");
        Double usual = defaults.get(name);
        if (usual == null) {
            throw xml.error("the offset's parameter is not among the GlobalParameters");
        }
        double value = stateValues.getOrDefault(name, usual);
        double[] sums =
                offsets.computeIfAbsent(xml.integer(target, 0, Integer.MAX_VALUE), absent -> new double[VALUES.size()]);
        for (int i = 0; i < valueCount(); i++) {
            double scale = xml.number(VALUES.get(i));
            sums[i] += scale == 0 ? 0 : value * scale;
            wellsMoved |= i > 0 && scale != 0 && value != usual && target.equals("particle");
            if (!(Math.abs(sums[i]) <= Line.MAX_MAGNITUDE)) {
                throw xml.error(
                        "the offset's parameter is " + value + ", so the offset is not a finite number up to 1e9");
            }
        }
    }

    /** The charge or charge product, σ and ε of the present item, with their offsets. */
    private double[] values(double @Nullable [] offsets) {
        double[] values = offsets == null ? new double[VALUES.size()] : offsets;
        for (int i = 0; i < valueCount(); i++) {
            values[i] += xml.number(VALUES.get(i));
        }
        if (values[2] < 0 || (values[2] > 0 && values[1] < 0)) {
            throw xml.error("sig or eps is negative");
        }
        charged |= values[0] != 0;
        return values;
    }
}
