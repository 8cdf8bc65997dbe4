package org.ankh.io.openmm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ankh.io.frame.VanDerWaalsDraft.Column;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;

/**
 * Reads a CustomNonbondedForce as the van der Waals term, for {@link OtherForceXml}. OpenMM uses one for CHARMM's
 * NBFIX, for Amber's edited pairs and for geometric combining rules. Particles with the same parameters form a type,
 * and the energy is evaluated for each pair of types. It must come out as a Lennard-Jones well.
 */
final class TypedPairsXml {
    /** The pairs of more types would take too long to evaluate. */
    private static final int MOST_TYPES = 500;

    private final XmlFile xml;
    private final ParticleTable particles;
    private final VanDerWaalsForces forces;
    private final EnergyExpression energy;
    private final String place;
    private final int method;
    private final double cutoff;
    private final double taper;
    private final boolean tail;
    private final Map<List<Double>, Integer> types = new LinkedHashMap<>();
    private int count;

    /** Starts at the force's own element. */
    TypedPairsXml(XmlFile xml, ParticleTable particles, VanDerWaalsForces forces, EnergyExpression energy) {
        this.xml = xml;
        this.particles = particles;
        this.forces = forces;
        this.energy = energy;
        place = xml.place();
        method = xml.integer("method", 0, 2);
        cutoff = method == 0 ? Double.POSITIVE_INFINITY : xml.number("cutoff");
        taper = xml.text("useSwitchingFunction", "0").equals("1") ? xml.number("switchingDistance") : cutoff;
        tail = xml.text("useLongRangeCorrection", "0").equals("1");
    }

    /** Reads the present item of one of the force's lists. Particles have so many parameters. */
    void item(String list, int parameters) {
        switch (list) {
            case "Particles" -> {
                List<Double> values = IntStream.rangeClosed(1, parameters)
                        .mapToObj(i -> xml.value("param" + i))
                        .toList();
                particles.visit(count, xml);
                particles.set(count++, Column.TYPE, types.computeIfAbsent(values, absent -> types.size()));
                if (types.size() > MOST_TYPES) {
                    throw refusal("its particles are of more than " + MOST_TYPES + " kinds");
                }
            }
            case "Exclusions" -> particles.pair(xml, ParticleTable.EXCLUSION, 0, LennardJones.NONE);
            case "Functions" -> table();
            case "EnergyParameterDerivatives" -> xml.child(xml.depth());
            default -> throw refusal("it has " + list);
        }
    }

    /** Any other kind of function stays unknown, and the energy is refused if it uses one. */
    private void table() {
        if (xml.text("type", "").equals("Discrete2DFunction")) {
            String name = xml.text("name", "");
            int width = xml.integer("xsize", 1, Integer.MAX_VALUE);
            DoubleStream.Builder values = DoubleStream.builder();
            xml.forEachItem(list -> values.add(xml.value("v")));
            double[] table = values.build().toArray();
            energy.define(name, (x, y) -> {
                double index = Math.rint(x) + width * Math.rint(y);
                return x >= 0 && x < width && index >= 0 && index < table.length ? table[(int) index] : Double.NaN;
            });
        }
    }

    /** Evaluates the pairs of types, given the force's global variables and the names of the particles' parameters. */
    void finish(Map<String, PowerSum> variables, List<String> names) {
        particles.checkCount(count, xml);
        forces.claim("CustomNonbondedForce", place, method == 2, cutoff, taper);
        forces.draft.set("tail", tail && method == 2 ? "openmm-nonbonded" : "none");
        List<List<Double>> parameters = List.copyOf(types.keySet());
        List<double[]> alike = new ArrayList<>();
        Map<String, PowerSum> values = new HashMap<>(variables);
        for (int first = 0; first < parameters.size(); first++) {
            for (int second = 0; second <= first; second++) {
                for (int i = 0; i < names.size(); i++) {
                    values.put(
                            names.get(i) + 1,
                            PowerSum.constant(parameters.get(first).get(i)));
                    values.put(
                            names.get(i) + 2,
                            PowerSum.constant(parameters.get(second).get(i)));
                }
                PowerSum sum = energy.evaluate(values);
                LennardJones well = LennardJones.of(sum);
                if (well == null || sum.without(-12).without(-6).value() != 0) {
                    throw refusal("its energy " + Line.quote(energy.toString()) + " is not a Lennard-Jones well");
                }
                forces.draft.typePair(first, second, well.distance(), well.epsilon());
                if (first == second) {
                    alike.add(new double[] {well.distance() / 2, well.epsilon()});
                }
            }
        }
        particles.setByType(alike);
    }

    private InputException refusal(String cause) {
        return new InputException(place + ": this CustomNonbondedForce is not supported as van der Waals: " + cause);
    }
}
