package org.ankh.io.tinker;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.ScaleFamily;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.text.Line;
import org.ankh.solver.Polarization;

/**
 * The settings that both key and parameter files may hold: constants, scale factors and the switches of terms. As in
 * Tinker, the last line with a keyword counts.
 */
final class TinkerSettings {
    static final String CHARGES = "chargeterm";
    static final String MULTIPOLES = "multipoleterm";
    static final String POLARIZATION = "polarizeterm";
    static final String VAN_DER_WAALS = "vdwterm";

    private static final Set<String> TERMS = Set.of(CHARGES, MULTIPOLES, POLARIZATION);
    private static final Set<String> VALUES = Set.of("", "none", "only", "true", "false");

    /** The other terms of Tinker and its relatives. {@code only} after any of them switches electrostatics off. */
    private static final Set<String> OTHER_TERMS = Set.of("""
            bond angle strbnd ureybrad angang opbend opdist improp imptor torsion pitors strtor angtor tortor vdw \
            repulsion dispersion chgdpl dipole chgtrn chgflx rxnfield solvate metal restrain extra valence nonbond \
            urey imptors improper disp ctransfer\
            """.split(" "));

    private final ScaleFactors scales;
    private final Map<String, Factor> factors = new HashMap<>();
    private final Set<String> switchedOff = new HashSet<>();
    private double electric = Topology.COULOMB;
    private double dielectric = 1;
    private Polarization mode = Polarization.MUTUAL;

    TinkerSettings(ScaleFactors scales) {
        this.scales = scales;
        for (ScaleFamily family : ScaleFamily.values()) {
            for (int index = 0; index < ScaleFamily.COUNT; index++) {
                factors.put(family.keyword(index), new Factor(family, index));
            }
        }
    }

    Set<String> keywords() {
        Set<String> all = new HashSet<>(factors.keySet());
        all.addAll(TERMS);
        all.addAll(Set.of("electric", "dielectric", "polarization", "d-equals-p", "nonbondterm"));
        return all;
    }

    double coulomb() {
        return electric / dielectric;
    }

    boolean enabled(String term) {
        return !switchedOff.contains(term);
    }

    Polarization mode() {
        return enabled(POLARIZATION) ? mode : Polarization.NONE;
    }

    /**
     * Takes a line, and returns whether it is a setting. Parameter files hold free text too, so a malformed line is an
     * error only in the key.
     */
    boolean accept(String keyword, Line line, boolean inKey) {
        if (keyword.endsWith("term")) {
            return term(keyword, line, inKey);
        }
        switch (keyword) {
            case "d-equals-p" -> scales.setDirectEqualsPolar();
            case "polarization" -> polarization(line, inKey);
            case "electric" -> electric = inKey || line.looksNumeric(1) ? positive(keyword, line) : electric;
            case "dielectric" -> dielectric = inKey || line.looksNumeric(1) ? positive(keyword, line) : dielectric;
            default -> {
                Factor factor = factors.get(keyword);
                if (factor != null) {
                    scales.set(factor.family(), factor.index(), scale(keyword, line));
                }
                return factor != null;
            }
        }
        return true;
    }

    /** The scale factor on a line. As in Tinker, a value above 1 stands for its reciprocal. */
    static double scale(String keyword, Line line) {
        double value = line.number(1, "the value of " + keyword);
        return value > 1 ? 1 / value : value;
    }

    private static double positive(String keyword, Line line) {
        double value = line.number(1, "the value of " + keyword);
        if (value < 1e-9) {
            throw line.error(keyword + " must be positive");
        }
        return value;
    }

    private void polarization(Line line, boolean inKey) {
        String value = line.lowerCase(1);
        if (value.equals("mutual")) {
            mode = Polarization.MUTUAL;
        } else if (value.equals("direct") || value.equals("tcg0")) {
            mode = Polarization.DIRECT;
        } else if (value.equals("none")) {
            mode = Polarization.NONE;
        } else if (UnsupportedKeywords.isApproximatePolarization(value)) {
            mode = Polarization.MUTUAL;
        } else if (inKey) {
            throw line.error("polarization is " + line.quoted(1) + ", not DIRECT or MUTUAL");
        }
    }

    /**
     * Takes a term's switch. Tinker-HP and Force Field X write mpoleterm, and "mpoleterm false" in Force Field X
     * switches all electrostatics off.
     */
    private boolean term(String written, Line line, boolean inKey) {
        String keyword = written.equals("mpoleterm") ? MULTIPOLES : written;
        boolean own = TERMS.contains(keyword);
        if (!own && !OTHER_TERMS.contains(keyword.substring(0, keyword.length() - "term".length()))) {
            return false;
        }
        String value = line.lowerCase(1);
        if (own && inKey && !VALUES.contains(value) && Character.isLetterOrDigit(value.charAt(0))) {
            throw line.error(written + " is " + line.quoted(1) + ", not NONE or ONLY");
        }
        boolean othersOff = value.equals(keyword.equals("nonbondterm") ? "none" : "only");
        if (othersOff) {
            switchedOff.add(VAN_DER_WAALS);
        }
        if (othersOff || (written.equals("mpoleterm") && value.equals("false"))) {
            switchedOff.addAll(TERMS);
            switchedOff.addAll(List.of("chgtrnterm", "dipoleterm", "rxnfieldterm"));
        }
        if (value.equals("none") || value.equals("false")) {
            switchedOff.add(keyword);
        } else {
            switchedOff.remove(keyword);
        }
        return true;
    }

    private record Factor(ScaleFamily family, int index) {}
}
