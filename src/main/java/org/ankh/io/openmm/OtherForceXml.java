package org.ankh.io.openmm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads any force that has no reader of its own, for {@link ForcesXml}. The Coulomb law of a CustomBondForce becomes
 * charge products of its pairs. If the user asks for van der Waals, its Lennard-Jones terms are read too, and so
 * is a CustomNonbondedForce. Any other force that would change a computed term is refused, unless it
 * is empty.
 */
final class OtherForceXml {
    private static final Map<String, String> REFUSED = Map.of(
            "DrudeForce", "Drude oscillators",
            "HippoNonbondedForce", "charge penetration (HIPPO)",
            "GBSAOBCForce", "implicit solvent",
            "CustomGBForce", "implicit solvent",
            "AmoebaGeneralizedKirkwoodForce", "implicit solvent",
            "ConstantPotentialForce", "electrodes at constant potential",
            "NonbondedForce", "a second or nested set of charges",
            "AmoebaMultipoleForce", "a second or nested set of multipoles");

    /** The forces that are refused only as van der Waals, and only where they are not read as that. */
    private static final Set<String> OTHER_WELLS = Set.of("GayBerneForce", "AmoebaVdwForce", "CustomNonbondedForce");

    /** The lists of what a force acts on. A force is empty if one of them is. */
    private static final Set<String> MEMBERS =
            Set.of("Bonds", "Particles", "Angles", "Torsions", "Donors", "Acceptors");

    /** The variables from which the energy of a force on single particles, or on several, may build a distance. */
    private static final Pattern COORDINATE = Pattern.compile("[xyz]\\d*");

    /** In kJ·nm/(mol·e²). */
    private static final double COULOMB = Topology.COULOMB * XmlFile.KILOJOULES / XmlFile.NANOMETRE;

    private final XmlFile xml;
    private final ParticleTable particles;
    private final Map<String, Double> stateValues;
    private final String type;
    private final String place;
    private final boolean periodic;
    private final boolean nested;
    private final @Nullable EnergyExpression energy;
    private final Map<String, PowerSum> variables = new HashMap<>();
    private final List<String> memberParameters = new ArrayList<>();
    private final @Nullable TypedPairsXml typedPairs;
    private boolean empty;
    private boolean coulombBonds;
    private boolean computed;
    private boolean remainder;

    /** Reads the force at which the file stands. A State's values replace the defaults of global parameters. */
    OtherForceXml(XmlFile xml, ParticleTable particles, Map<String, Double> stateValues, boolean nested) {
        this.xml = xml;
        this.particles = particles;
        this.stateValues = stateValues;
        this.nested = nested;
        type = xml.text("type", "");
        place = xml.place();
        periodic = xml.text("usesPeriodic", "0").equals("1");
        String text = xml.text("energy", "");
        energy = text.isBlank() ? null : new EnergyExpression(text, place);
        if (type.equals("CustomBondForce") || type.equals("CustomNonbondedForce")) {
            variables.put("r", PowerSum.DISTANCE);
        } else if (energy != null) {
            energy.words().stream()
                    .filter(COORDINATE.asMatchPredicate())
                    .forEach(name -> variables.put(name, PowerSum.LENGTH));
        }
        boolean wells = particles.vanDerWaals != null && !nested && type.equals("CustomNonbondedForce");
        typedPairs = wells && energy != null && particles.vanDerWaals != null
                ? new TypedPairsXml(xml, particles, particles.vanDerWaals, energy)
                : null;
        int depth = xml.depth();
        while (xml.child(depth)) {
            list();
        }
        if (!empty) {
            check();
        }
    }

    boolean hasCoulombBonds() {
        return coulombBonds;
    }

    /** Whether some of the force is computed. */
    boolean computed() {
        return computed;
    }

    /** Whether the force acts on nothing. */
    boolean empty() {
        return empty;
    }

    /** Whether some of the force is not computed. */
    boolean leftOut() {
        return !computed || remainder;
    }

    /** Reads one child of the force. OpenMM writes the parameters before the members that use them. */
    private void list() {
        String list = xml.name();
        int depth = xml.depth();
        long items = 0;
        boolean pairs = false;
        for (; xml.child(depth); items++) {
            String name = xml.text("name", "");
            if (list.equals("GlobalParameters")) {
                variables.put(name, PowerSum.constant(stateValues.getOrDefault(name, xml.value("default"))));
            } else if (list.startsWith("Per")) {
                memberParameters.add(name);
                variables.remove(name);
            } else if (typedPairs != null) {
                typedPairs.item(list, memberParameters.size());
            } else if (list.equals("InteractionGroups")) {
                pairs |= groupHasPairs();
            } else if (list.equals("Bonds") && type.equals("CustomBondForce") && !nested && energy != null) {
                bond(energy);
            } else {
                nestedForces(name);
            }
        }
        empty |= list.equals("InteractionGroups") ? items > 0 && !pairs : MEMBERS.contains(list) && items == 0;
    }

    private boolean groupHasPairs() {
        int depth = xml.depth();
        int filledSets = 0;
        while (xml.child(depth)) {
            filledSets += xml.child(depth + 1) ? 1 : 0;
        }
        return filledSets > 1;
    }

    /** Checks the forces in the present element. A collective variable stands for the energy of its force. */
    private void nestedForces(String variable) {
        int depth = xml.depth();
        do {
            if (xml.text("type", "").endsWith("Force")) {
                boolean itself = xml.depth() == depth;
                variables.put(variable, new OtherForceXml(xml, particles, stateValues, true).shape());
                if (itself) {
                    return;
                }
            }
        } while (xml.descendant(depth));
    }

    private void bond(EnergyExpression expression) {
        if (!computed && !remainder) {
            computed = shape().factor(-1) != 0 || (particles.vanDerWaals != null && shape().lowestExponent() < 0);
            remainder = !computed;
        }
        if (!computed) {
            return;
        }
        PowerSum sum = bondEnergy(expression);
        double product = sum.factor(-1) / COULOMB;
        if (!(Math.abs(product) <= Line.MAX_MAGNITUDE) || (product != 0 && !sum.exact())) {
            throw refusal("a 1/r term that is screened, softened or switched");
        }
        PowerSum rest = sum.without(-1);
        LennardJones well = particles.vanDerWaals == null ? LennardJones.NONE : LennardJones.of(rest);
        if (well == null) {
            throw refusal("an inverse power of r that is not part of a Lennard-Jones well");
        }
        remainder |= (well.vanishes() ? rest : rest.without(-12).without(-6)).value() != 0;
        coulombBonds |= product != 0;
        if (product != 0 || !well.vanishes()) {
            particles.pair(xml, periodic ? ParticleTable.PERIODIC_BOND : ParticleTable.BOND, product, well);
        }
    }

    private PowerSum bondEnergy(EnergyExpression expression) {
        Map<String, PowerSum> own = new HashMap<>(variables);
        for (int i = 0; i < memberParameters.size(); i++) {
            own.put(memberParameters.get(i), PowerSum.constant(xml.value("param" + (i + 1))));
        }
        return expression.evaluate(own);
    }

    /** The energy with every parameter of the members unknown. */
    private PowerSum shape() {
        return energy == null ? PowerSum.UNKNOWN : energy.evaluate(variables);
    }

    private void check() {
        if (REFUSED.containsKey(type)) {
            throw refusal(REFUSED.get(type));
        }
        if (!computed && shape().factor(-1) != 0) {
            throw refusal("a 1/r term, which only a CustomBondForce may have,");
        }
        // This finds the laws without a 1/r term, such as that of a dielectric constant that grows with the distance.
        if (!computed
                && energy != null
                && shape().value() != 0
                && energy.words().stream().anyMatch(this::isCoulomb)) {
            throw refusal("a Coulomb law of its own");
        }
        if (typedPairs != null) {
            typedPairs.finish(variables, memberParameters);
            computed = true;
        }
        // Dipoles fall off with the third power of the distance, and dispersion faster.
        if (!computed
                && particles.vanDerWaals != null
                && (OTHER_WELLS.contains(type) || shape().lowestExponent() < -3)) {
            throw refusal("its van der Waals form");
        }
    }

    private boolean isCoulomb(String word) {
        double value = variables
                .getOrDefault(word, PowerSum.constant(EnergyExpression.number(word)))
                .value();
        return Math.abs(value / COULOMB - 1) < 1e-4;
    }

    private InputException refusal(String physics) {
        return new InputException(
                place + ": " + Line.quote(type) + " is not supported: " + physics + " would change the energy");
    }
}
