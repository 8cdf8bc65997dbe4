package org.ankh.io.tinker;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;

/**
 * The keywords of Tinker, Tinker-HP, Tinker9 and Force Field X that ask for physics that is not computed. One is
 * refused if it would change a term that the system has, and remarked on if it only may.
 */
final class UnsupportedKeywords {
    /** Those whose misspellings are worth a warning. */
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

    /** Those that Tinker takes from parameter files too. */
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
    private final Map<String, Request> requests = new LinkedHashMap<>();
    private boolean undeformed;

    /** The terms that a system has and computes. */
    record Terms(boolean charges, boolean multipoles, boolean polarization) {
        boolean any() {
            return charges || multipoles || polarization;
        }
    }

    private enum Scope {
        ANY,
        CHARGES,
        POLARIZATION
    }

    private record Request(String place, String physics, Scope scope) {}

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
        String value = line.lowerCase(1);
        boolean on = !value.equals("none") && !value.equals("false");
        switch (keyword) {
            case "solvate" -> solvent(line, on);
            case "gkterm" -> ask(keyword, line, on, "implicit solvent", Scope.ANY);
            case "rxnfieldterm" -> ask(keyword, line, on, "a reaction field", Scope.ANY);
            case "smoothing" -> ask(keyword, line, on, "potential smoothing", Scope.ANY);
            case "deform" -> undeformed = line.value(1) == 0;
            case "external-field" ->
                ask(
                        keyword,
                        line,
                        line.value(1) != 0 || line.value(2) != 0 || line.value(3) != 0,
                        "an external field",
                        Scope.ANY);
            case "neighbor-groups" ->
                ask(keyword, line, on, "scaling charges by the bonds of their neighbours", Scope.CHARGES);
            case "chg-buffer" ->
                ask(
                        keyword,
                        line,
                        line.number(1, "the value of chg-buffer") != 0,
                        "a buffered Coulomb law",
                        Scope.CHARGES);
            case "forcefield" ->
                ask(keyword, line, value.startsWith("mmff94"), "deriving charges as MMFF94 does", Scope.ANY);
            case "polarization" ->
                ask(
                        keyword,
                        line,
                        isApproximatePolarization(value),
                        "extrapolated (OPT) or truncated (TCG) polarization",
                        Scope.POLARIZATION);
            case "polar-alg" ->
                ask(
                        keyword,
                        line,
                        line.value(1) == TRUNCATED_SOLVER,
                        "Tinker-HP's truncated (TCG) polarization",
                        Scope.POLARIZATION);
            case "emtp", "sibfacp" -> ask(keyword, line, on, "SIBFA's electrostatics", Scope.ANY);
            case "mlpot" ->
                ask(
                        keyword,
                        line,
                        value.equals("only") || value.equals("embedding"),
                        "replacing terms by a learnt potential",
                        Scope.ANY);
            case "use-charges", "use-dipoles", "use-quadrupoles" ->
                ask(keyword, line, !on, "leaving out one order of the multipoles", Scope.ANY);
            case "rotate-multipoles" -> ask(keyword, line, !on, "leaving the multipoles unrotated", Scope.ANY);
            case "recipterm" -> ask(keyword, line, !on, "leaving out the reciprocal sum", Scope.ANY);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** The models that go by surface area alone are a term without electrostatics. */
    private void solvent(Line line, boolean on) {
        boolean surface = line.startsWith(1, "asp") || line.startsWith(1, "sasa");
        ask("solvate", line, on && !surface, "implicit solvent", Scope.ANY);
        if (surface) {
            log.warn(line.place()
                    + ": the force field also has a term for solvation by surface area, which is left out");
        }
    }

    private void ask(String keyword, Line line, boolean asked, String physics, Scope scope) {
        requests.remove(keyword);
        if (asked) {
            requests.put(keyword, new Request(line.place(), physics, scope));
        }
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

    /** Refuses the first keyword that no later line took back, and that bears on a term of the system. */
    void check(Terms present, TinkerSettings settings) {
        for (Map.Entry<String, Request> entry : requests.entrySet()) {
            String keyword = entry.getKey();
            Request request = entry.getValue();
            boolean idle = switch (request.scope()) {
                case CHARGES -> !present.charges();
                case POLARIZATION -> !present.polarization();
                case ANY ->
                    (keyword.equals("smoothing") && undeformed)
                            || (keyword.equals("rxnfieldterm") && !settings.enabled(keyword));
            };
            if (!idle) {
                throw new InputException(refusal(request.place(), keyword, request.physics()));
            }
        }
    }
}
