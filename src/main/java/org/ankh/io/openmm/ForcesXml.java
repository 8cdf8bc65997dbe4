package org.ankh.io.openmm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the forces of a System for {@link SystemXml}: reads those that are computed, and lists all others in a
 * notice.
 */
final class ForcesXml {
    /** OpenMM's own forces, as far as they are not refused. Any other comes from a plugin, and may be electrostatic. */
    private static final Pattern KNOWN = Pattern.compile("Custom\\w+|\\w+(Barostat|Thermostat)|CMMotionRemover"
            + "|(Harmonic(Bond|Angle)|\\w*Torsion|RMSD|RG|GayBerne|ATM|LCPO|OrientationRestraint"
            + "|Amoeba(Vdw|WcaDispersion|Bond|\\w*Angle|\\w*Bend))Force");

    private final XmlFile xml;
    private final ParticleTable particles;
    private final Map<String, Double> stateValues;
    private final ReadLog log;
    private @Nullable NonbondedXml charges;
    private @Nullable MultipoleXml multipoles;
    private final List<String> leftOut = new ArrayList<>();
    private boolean coulombBonds;
    private String place = "";

    ForcesXml(XmlFile xml, ParticleTable particles, Map<String, Double> stateValues, ReadLog log) {
        this.xml = xml;
        this.particles = particles;
        this.stateValues = stateValues;
        this.log = log;
    }

    /** Reads the Forces element, at which the file stands. */
    void read() {
        String list = xml.place();
        int depth = xml.depth();
        while (xml.child(depth)) {
            String type = xml.text("type", "");
            String start = xml.place();
            if (type.equals("NonbondedForce") && charges == null) {
                charges = new NonbondedXml(xml, particles, stateValues, log);
                place = charges.charged() || place.isEmpty() ? start : place;
            } else if (type.equals("AmoebaMultipoleForce") && multipoles == null) {
                multipoles = new MultipoleXml(xml, particles, log);
                place = start;
            } else if (type.equals("AmoebaVdwForce") && particles.vanDerWaals != null) {
                new AmoebaVdwXml(xml, particles, particles.vanDerWaals, stateValues).read();
            } else {
                other(type, start);
            }
        }
        if (!leftOut.isEmpty()) {
            log.note(list + ": these forces are left out: " + String.join(", ", leftOut));
        }
    }

    private void other(String type, String start) {
        long line = xml.lineNumber();
        OtherForceXml force = new OtherForceXml(xml, particles, stateValues, false);
        coulombBonds |= force.hasCoulombBonds();
        if (!force.empty() && !KNOWN.matcher(type).matches()) {
            log.warn(start + ": the force " + Line.quote(type) + " is not known, and is left out");
        }
        if (force.leftOut()) {
            String part = force.empty() ? ", empty" : force.computed() ? ", but for its inverse powers of r" : "";
            leftOut.add(type.replaceAll("\\W", "?") + " (line " + line + part + ")");
        }
    }

    /** The multipoles decide on the boundary, or else the charges, or else the van der Waals force. */
    private boolean periodic(String root) {
        if (multipoles != null) {
            return multipoles.periodic();
        }
        if (charges != null) {
            return charges.periodic();
        }
        if (particles.vanDerWaals == null || !particles.vanDerWaals.claimed()) {
            throw new InputException(root + ": the System has no NonbondedForce and no AmoebaMultipoleForce");
        }
        return particles.vanDerWaals.periodic();
    }

    /** What the forces add up to. {@code root} is the file and line of the System, and {@code box} its own cell. */
    OpenMmRecipe recipe(String root, @Nullable Cell box) {
        boolean periodic = periodic(root);
        boolean both = multipoles != null && charges != null && charges.charged();
        if (charges != null && both && charges.periodic() != periodic) {
            throw new InputException(place + ": only one of NonbondedForce and AmoebaMultipoleForce is periodic");
        }
        if (both) {
            log.note(place
                    + ": as in OpenMM, the charges and the multipoles are summed apart, and their energies added");
        }
        if (particles.vanDerWaals != null) {
            particles.vanDerWaals.finish(periodic, root, log);
        }
        return new OpenMmRecipe(
                particles.finish(),
                multipoles == null || both || coulombBonds,
                multipoles == null ? null : multipoles.summary(),
                particles.vanDerWaals,
                periodic,
                box,
                place.isEmpty() ? root : place);
    }
}
