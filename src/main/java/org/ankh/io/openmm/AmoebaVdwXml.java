package org.ankh.io.openmm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ankh.io.frame.VanDerWaalsDraft;
import org.ankh.io.frame.VanDerWaalsDraft.Column;
import org.ankh.model.InputException;

/** Reads an AmoebaVdwForce for {@link ForcesXml}, if the user asks for van der Waals. */
final class AmoebaVdwXml {
    /** The share of the cutoff at which OpenMM starts the taper. */
    private static final double TAPER = 0.9;

    private final XmlFile xml;
    private final ParticleTable particles;
    private final VanDerWaalsDraft draft;
    private final boolean typed;
    private final boolean alchemical;

    /** Turns the force's sigma into a radius in Å. For buffered 14-7, sigma is itself the radius of least energy. */
    private final double radiusOverSigma;

    /** The radius and the well depth of each type. */
    private final List<double[]> types = new ArrayList<>();

    private int count;
    private int highestType = -1;

    /** Reads the settings of the force at which the file stands. */
    AmoebaVdwXml(XmlFile xml, ParticleTable particles, VanDerWaalsForces forces, Map<String, Double> stateValues) {
        this.xml = xml;
        this.particles = particles;
        draft = forces.draft;
        String place = xml.place();
        boolean periodic = xml.integer("method", 0, 1) == 1;
        double cutoff = periodic ? xml.number("VdwCutoff") : Double.POSITIVE_INFINITY;
        forces.claim("AmoebaVdwForce", place, periodic, cutoff, TAPER * cutoff);
        // OpenMM does not write this attribute, and reads every file as if it were 1. The Python package writes it.
        boolean tail = periodic && !xml.text("useDispersionCorrection", "1").equals("0");
        draft.set("tail", tail ? "openmm-amoeba" : "none");
        draft.set("radius_rule", xml.text("SigmaCombiningRule", "").toLowerCase(Locale.ROOT));
        draft.set("epsilon_rule", xml.text("EpsilonCombiningRule", "").toLowerCase(Locale.ROOT));
        boolean buffered = xml.text("potentialFunction", "0").equals("0");
        if (buffered) {
            forces.useBuffered147();
        }
        radiusOverSigma = XmlFile.NANOMETRE * (buffered ? 1 : VanDerWaalsDraft.MINIMUM_OVER_SIGMA);
        typed = xml.text("useTypes", "0").equals("1");
        alchemical = !xml.text("alchemicalMethod", "0").equals("0");
        if (alchemical) {
            draft.set("coupling", xml.integer("alchemicalMethod", 1, 2) == 1 ? "decouple" : "annihilate");
            draft.set("lambda", stateValues.getOrDefault("AmoebaVdwLambda", 1.0));
            draft.set("soft_core_power", xml.number("n"));
            draft.set("soft_core_alpha", buffered ? xml.number("alpha") : 0);
        }
    }

    /** Reads the force's particles and types. */
    void read() {
        String place = xml.place();
        xml.forEachItem(this::item);
        particles.checkCount(count, xml);
        if (highestType >= types.size()) {
            throw new InputException(place + ": a particle has type " + highestType + ", which ParticleTypes lacks");
        }
        if (typed) {
            particles.setByType(types);
        }
    }

    private void item(String list) {
        switch (list) {
            case "VdwParticles" -> particle(count++);
            case "ParticleTypes" -> types.add(well());
            case "TypePairs" -> {
                double[] well = well();
                draft.typePair(type("type1"), type("type2"), well[0], well[1]);
            }
            default -> throw xml.unsupported(list, "AmoebaVdwForce");
        }
    }

    private double[] well() {
        return new double[] {radiusOverSigma * xml.size("sigma"), xml.size("epsilon") / XmlFile.KILOJOULES};
    }

    private int type(String attribute) {
        return xml.integer(attribute, 0, Integer.MAX_VALUE);
    }

    private void particle(int atom) {
        particles.visit(atom, xml);
        if (typed) {
            highestType = Math.max(highestType, type("type"));
            particles.set(atom, Column.TYPE, type("type"));
        } else {
            double[] well = well();
            particles.set(atom, Column.RADIUS, well[0]);
            particles.set(atom, Column.EPSILON, well[1]);
        }
        int parent = xml.integer("ivIndex", -1, particles.total() - 1);
        double reduction = xml.number("reductionFactor");
        if (reduction != 0 && reduction != 1 && parent >= 0 && parent != atom) {
            particles.set(atom, Column.PARENT, parent);
            particles.set(atom, Column.REDUCTION, reduction);
        }
        particles.set(atom, Column.ALCHEMICAL, alchemical ? xml.integer("isAlchemical", 0, 1) : 0);
        particles.set(atom, Column.EPSILON_FACTOR, xml.text("scaleFactor", "").isEmpty() ? 1 : xml.size("scaleFactor"));
        // As in OpenMM, a pair goes by the list of its first atom.
        xml.forEachItem(list -> {
            int other = xml.integer("index", 0, particles.total() - 1);
            if (other > atom) {
                particles.pair(atom, other, ParticleTable.EXCLUSION, 0, LennardJones.NONE);
            }
        });
    }
}
