package org.ankh.io.tinker;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Watches for the keywords of Tinker, Tinker-HP, Tinker9 and Force Field X that ask for physics which ANKH does not
 * compute. A keyword is refused if it would change a term that the system has, and gets a warning if it only might.
 */
final class UnsupportedKeywords {
    /** The keywords whose misspellings are worth a warning. */
    static final Set<String> KEYWORDS = Set.of(
            "solvate",
            "smoothing",
            "deform",
            "external-field",
            "exfld-freq",
            "chg-buffer",
            "forcefield",
            "rxnfieldterm",
            "polarizable",
            "spacegroup",
            "neighbor-groups");

    /** The keywords that Tinker takes from parameter files too. */
    private static final Set<String> ANYWHERE = Set.of(
            "external-field",
            "neighbor-groups",
            "rxnfieldterm",
            "chg-buffer",
            "forcefield",
            "polarization",
            "polar-alg");

    /** A limit of iterations below which the dipoles may not have converged. */
    private static final int FEW_ITERATIONS = 20;

    private static final int TRUNCATED_SOLVER = 3;

    private final ReadLog log;

    /** The refusal for each keyword that is in force. */
    private final Map<String, String> requests = new LinkedHashMap<>();

    private boolean undeformed;

    /** The terms that a system has and computes. */
    record Terms(boolean charges, boolean multipoles, boolean polarization) {
        boolean any() {
            return charges || multipoles || polarization;
        }
    }

    UnsupportedKeywords(ReadLog log) {
        this.log = log;
    }

    static boolean isApproximatePolarization(String value) {
        return (value.startsWith("opt") || value.startsWith("tcg")) && value.length() <= 4 && !value.equals("tcg0");
    }

    static String refusal(String place, String keyword, String physics) {
        return place + ": " + keyword + " is not supported: " + physics + " would change the energy";
    }

    /** Takes a line, and returns whether its keyword is known here. */
    boolean inspect(String keyword, Line line, boolean inKey) {
        return (inKey || ANYWHERE.contains(keyword)) && (request(keyword, line) || remark(keyword, line));
    }

    private boolean request(String keyword, Line line) {
        String physics = physics(keyword, line);
        undeformed = keyword.equals("deform") ? line.value(1) == 0 : undeformed;
        requests.remove(keyword);
        if (physics != null && !physics.isEmpty()) {
            requests.put(keyword, refusal(line.place(), keyword, physics));
        }
        return physics != null;
    }

    /**
     * The physics that a line asks for. It is empty if the line turns that physics off, and null for another keyword.
     */
    private @Nullable String physics(String keyword, Line line) {
        String value = line.lowerCase(1);
        boolean on = !value.equals("none") && !value.equals("false");
        return switch (keyword) {
            case "solvate" -> when(!bySurface(line) && on, "implicit solvent");
            case "gkterm" -> when(on, "implicit solvent");
            case "rxnfieldterm" -> when(on, "a reaction field");
            case "smoothing" -> when(on, "potential smoothing");
            case "deform" -> "";
            case "external-field" ->
                when(line.value(1) != 0 || line.value(2) != 0 || line.value(3) != 0, "an external field");
            case "neighbor-groups" -> when(on, "scaling charges by the bonds of their neighbours");
            case "chg-buffer" -> when(line.number(1, "the value of chg-buffer") != 0, "a buffered Coulomb law");
            case "forcefield" -> when(value.startsWith("mmff94"), "deriving charges as MMFF94 does");
            case "polarization" ->
                when(isApproximatePolarization(value), "extrapolated (OPT) or truncated (TCG) polarization");
            case "polar-alg" -> when(line.value(1) == TRUNCATED_SOLVER, "Tinker-HP's truncated (TCG) polarization");
            case "emtp", "sibfacp" -> when(on, "SIBFA's electrostatics");
            case "mlpot" ->
                when(value.equals("only") || value.equals("embedding"), "replacing terms by a learnt potential");
            case "use-charges", "use-dipoles", "use-quadrupoles" ->
                when(!on, "leaving out one order of the multipoles");
            case "rotate-multipoles" -> when(!on, "leaving the multipoles unrotated");
            case "recipterm" -> when(!on, "leaving out the reciprocal sum");
            default -> null;
        };
    }

    private static String when(boolean holds, String text) {
        return holds ? text : "";
    }

    /** Whether {@code solvate} names a model by surface area alone, which has no electrostatics and gets a warning. */
    private boolean bySurface(Line line) {
        boolean surface = line.startsWith(1, "asp") || line.startsWith(1, "sasa");
        if (surface) {
            log.warn(line.place()
                    + ": the force field also has a term for solvation by surface area, which is left out");
        }
        return surface;
    }

    private boolean remark(String keyword, Line line) {
        boolean on = !line.lowerCase(1).equals("false");
        String remark = switch (keyword) {
            case "spacegroup", "space-group" ->
                line.rest(1).replace(" ", "").equalsIgnoreCase("p1")
                        ? ""
                        : "as in Tinker, and unlike in Force Field X, the space group is not applied; the file must"
                                + " hold every atom of the cell";
            case "ncsterm", "ncsgroup" -> on ? "non-crystallographic symmetry is not applied" : "";
            case "lambdaterm", "elec-lambdaterm" ->
                on
                        ? "Force Field X's alchemical path is ignored; only ligand and"
                                + " ele-lambda scale atoms, as in Tinker"
                        : "";
            case "esv.elec", "esv.polarization" -> on ? "titration states are ignored" : "";
            case "patch", "propertyfile" ->
                "the file that " + keyword + " names is not read; name it with parameters,"
                        + " or copy its lines into the key";
            case "polarizable" -> "polarizable is ignored: as in Tinker 26.2, all atoms with parameters polarize";
            case "polar-iter" ->
                line.value(1) < FEW_ITERATIONS
                        ? "polar-iter is ignored: the dipoles are converged, where Tinker may stop early"
                        : "";
            case "mpoleterm" -> "mpoleterm is honoured as in Tinker-HP and Force Field X; Tinker 26.2 ignores it";
            default -> null;
        };
        if (remark != null && !remark.isEmpty()) {
            log.warn(line.place() + ": " + remark);
        }
        return remark != null;
    }

    /** The refusal of an approximate polarization model, if the key asks for one. */
    @Nullable
    String polarizationRefusal() {
        String refusal = requests.getOrDefault("polarization", requests.get("polar-alg"));
        return refusal == null ? null : refusal + "; choose mutual or direct polarization, as --polarization does";
    }

    /** Refuses the first keyword that no later line took back, and that bears on a term of the system. */
    void check(Terms present, TinkerSettings settings) {
        requests.forEach((keyword, refusal) -> {
            boolean applies = switch (keyword) {
                case "neighbor-groups", "chg-buffer" -> present.charges();
                case "polarization", "polar-alg" -> false;
                case "smoothing" -> !undeformed;
                case "rxnfieldterm" -> settings.enabled(keyword);
                default -> true;
            };
            if (applies) {
                throw new InputException(refusal);
            }
        });
    }
}
