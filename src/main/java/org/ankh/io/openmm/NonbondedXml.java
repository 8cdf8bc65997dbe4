package org.ankh.io.openmm;

import java.util.HashMap;
import java.util.Map;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a NonbondedForce for {@link ForcesXml}: its charges and exceptions, with the offsets that global parameters add
 * to them.
 */
final class NonbondedXml {
    /** OpenMM numbers its methods: 0 is NoCutoff, 1 and 2 are reaction fields, and the rest are lattice sums. */
    private static final int FIRST_LATTICE_SUM = 3;

    private static final int LAST_METHOD = 5;

    private final XmlFile xml;
    private final ParticleTable particles;
    private final Map<String, Double> stateValues;
    private final Map<String, Double> parameters = new HashMap<>();
    private final Map<Integer, Double> chargeOffsets = new HashMap<>();
    private final Map<Integer, Double> productOffsets = new HashMap<>();
    private final String place;
    private final int method;
    private final boolean direct;
    private final int relation;
    private int count;
    private int exceptions;
    private boolean charged;

    /** Reads the force at which the file stands. A State's values replace the defaults of global parameters. */
    NonbondedXml(XmlFile xml, ParticleTable particles, Map<String, Double> stateValues) {
        this.xml = xml;
        this.particles = particles;
        this.stateValues = stateValues;
        place = xml.place();
        method = xml.integer("method", 0, LAST_METHOD);
        direct = !xml.text("includeDirectSpace", "1").equals("0");
        relation = xml.text("exceptionsUsePeriodic", "0").equals("0")
                ? ParticleTable.EXCEPTION
                : ParticleTable.PERIODIC_EXCEPTION;
        int depth = xml.depth();
        while (xml.child(depth)) {
            String list = xml.name();
            while (xml.child(depth + 1)) {
                item(list);
            }
        }
        particles.checkCount(count, xml);
        if (!chargeOffsets.isEmpty() || !productOffsets.isEmpty()) {
            throw new InputException(place + ": an offset names no particle or exception that follows it");
        }
        if (charged && method > 0 && method < FIRST_LATTICE_SUM) {
            throw new InputException(
                    place + ": NonbondedForce with " + (method == 1 ? "CutoffNonPeriodic" : "CutoffPeriodic")
                            + " is not supported: it is a reaction field; create the System with NoCutoff or PME");
        }
        if (charged && !direct) {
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
            case "GlobalParameters" -> {
                String name = xml.text("name", "");
                parameters.put(name, stateValues.getOrDefault(name, xml.value("default")));
            }
            case "ParticleOffsets" -> offset(chargeOffsets, "particle");
            case "ExceptionOffsets" -> offset(productOffsets, "exception");
            case "Particles" -> {
                particles.visit(count, xml);
                particles.set(count, ParticleTable.POINT_CHARGE, charge(chargeOffsets.remove(count)));
                count++;
            }
            case "Exceptions" -> particles.pair(xml, relation, charge(productOffsets.remove(exceptions++)));
            default -> throw xml.error(Line.quote(list) + " in a NonbondedForce is not supported");
        }
    }

    private void offset(Map<Integer, Double> offsets, String target) {
        Double value = parameters.get(xml.text("parameter", ""));
        if (value == null) {
            throw xml.error("the offset's parameter is not among the GlobalParameters");
        }
        double offset = xml.number("q") == 0 ? 0 : value * xml.number("q");
        if (!(Math.abs(offset) <= Line.MAX_MAGNITUDE)) {
            throw xml.error("the offset's parameter is " + value + ", so the offset is not a finite number up to 1e9");
        }
        offsets.merge(xml.integer(target, 0, Integer.MAX_VALUE), offset, Double::sum);
    }

    private double charge(@Nullable Double offset) {
        double charge = xml.number("q") + (offset == null ? 0 : offset);
        charged |= charge != 0;
        return charge;
    }
}
