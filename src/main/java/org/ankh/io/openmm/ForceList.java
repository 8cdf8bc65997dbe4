package org.ankh.io.openmm;

import java.util.Map;
import java.util.regex.Pattern;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/** Goes through the forces of a System: reads the two that are computed, and refuses other electrostatics by name. */
final class ForceList {
    private static final Map<String, String> REFUSED = Map.of(
            "DrudeForce", "Drude oscillators",
            "HippoNonbondedForce", "charge penetration (HIPPO)",
            "GBSAOBCForce", "implicit solvent",
            "CustomGBForce", "implicit solvent",
            "AmoebaGeneralizedKirkwoodForce", "implicit solvent",
            "ConstantPotentialForce", "electrodes at constant potential",
            "NonbondedForce", "a second or nested set of charges",
            "AmoebaMultipoleForce", "a second or nested set of multipoles");

    /** The forces without electrostatics, apart from custom ones, barostats and thermostats. */
    private static final Pattern HARMLESS = Pattern.compile("Custom\\w+|\\w+(Barostat|Thermostat)|CMMotionRemover"
            + "|(Harmonic(Bond|Angle)|\\w*Torsion|RMSD|RG|GayBerne|ATM"
            + "|Amoeba(Vdw|WcaDispersion|Bond|\\w*Angle|\\w*Bend))Force");

    /** The Coulomb constant in OpenMM's units, by value or by its usual name. */
    private static final Pattern COULOMB = Pattern.compile("138\\.9[34]|ONE_4PI_EPS0");

    /** Variables that are probably charges. */
    private static final Pattern CHARGE = Pattern.compile("(?i)charge|\\bq[12]?\\b");

    private final XmlFile xml;
    private final Particles particles;
    private final Map<String, Double> stateValues;
    private final ReadLog log;
    private @Nullable NonbondedXml charges;
    private @Nullable MultipoleXml multipoles;
    private String place = "";

    ForceList(XmlFile xml, Particles particles, Map<String, Double> stateValues, ReadLog log) {
        this.xml = xml;
        this.particles = particles;
        this.stateValues = stateValues;
        this.log = log;
    }

    /** Reads the present element. */
    void read() {
        int depth = xml.depth();
        while (xml.child(depth)) {
            String type = xml.text("type", "");
            String start = xml.place();
            if (type.equals("NonbondedForce") && charges == null) {
                charges = new NonbondedXml(xml, particles, stateValues);
                place = charges.charged() || place.isEmpty() ? start : place;
            } else if (type.equals("AmoebaMultipoleForce") && multipoles == null) {
                multipoles = new MultipoleXml(xml, particles, log);
                place = start;
            } else {
                if (!REFUSED.containsKey(type) && !HARMLESS.matcher(type).matches()) {
                    log.warn(start + ": the force " + Line.quote(type) + " is not known, and is left out");
                }
                inspect();
            }
        }
    }

    /** Looks at the present force and at all that it holds. */
    private void inspect() {
        int depth = xml.depth();
        do {
            String type = xml.text("type", "");
            String energy = xml.text("energy", "");
            String physics = COULOMB.matcher(energy).find() ? "a Coulomb law of its own" : REFUSED.get(type);
            if (physics != null) {
                throw xml.error(Line.quote(type) + " is not supported: " + physics + " would change the energy");
            }
            if (CHARGE.matcher(energy).find()) {
                log.warn(xml.place() + ": " + Line.quote(type) + " seems to depend on charges, and is left out");
            }
        } while (xml.descendant(depth));
    }

    /** {@code root} is the place of the System. */
    OpenMmRecipe recipe(String root) {
        if (multipoles == null) {
            if (charges == null) {
                throw new InputException(root + ": the System has no NonbondedForce and no AmoebaMultipoleForce");
            }
            return new OpenMmRecipe(true, null, null, charges.periodic(), place);
        }
        boolean both = charges != null && charges.charged();
        if (charges != null && both && charges.periodic() != multipoles.periodic()) {
            throw new InputException(place + ": only one of NonbondedForce and AmoebaMultipoleForce is periodic");
        }
        if (both) {
            log.note(place
                    + ": as in OpenMM, the charges and the multipoles are summed apart, and their energies added");
        }
        return new OpenMmRecipe(both, multipoles.kind(), multipoles.mode(), multipoles.periodic(), place);
    }
}
