package org.ankh.solver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.ankh.forcefield.Terms;
import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.forcefield.description.AtomParameters;
import org.ankh.forcefield.description.Description;
import org.ankh.forcefield.term.TermKind;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermParameter.Layout;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The arrays and settings that a {@link ForceField.Builder} has been given, by their names. It checks each against what
 * its term declares, so the builder needs no code for any particular term.
 */
final class NamedArrays {
    private final long[] indices;
    private final Map<String, TermKind> terms = new TreeMap<>();
    private final Map<String, double[]> arrays = new HashMap<>();
    private final Map<String, String> settings = new HashMap<>();

    /** For the atoms with these indices. */
    NamedArrays(long[] indices) {
        this.indices = indices;
    }

    /** Switches an optional term on, and returns it. */
    TermKind term(String name) {
        return terms.computeIfAbsent(name, Terms::named);
    }

    /** The term of a name of the form {@code TERM.NAME}, which must have been switched on, or null without a dot. */
    private @Nullable TermKind termOf(String name) {
        int dot = name.indexOf('.');
        TermKind term = dot < 0 ? null : terms.get(name.substring(0, dot));
        Checks.require(dot < 0 || term != null, "'" + name + "' belongs to a term that has not been switched on");
        return term;
    }

    /** Sets an array by the name that a caller knows. Frames and groups have methods of their own. */
    void set(String name, double[] values) {
        TermKind term = termOf(name);
        List<TermParameter> declared = term != null
                ? term.parameters()
                : AtomParameters.LAYOUT.parameters().stream()
                        .filter(parameter -> !parameter.name().matches("frame.*|group"))
                        .toList();
        List<String> names = declared.stream()
                .map(parameter -> Description.key(term, parameter))
                .toList();
        Checks.require(names.contains(name), "there is no parameter named '" + name + "'; there are " + names);
        set(term, declared.get(names.indexOf(name)), name, values);
    }

    /** Sets an array of a term, or with null of electrostatics. Pairs are added to those given before. */
    void set(@Nullable TermDeclaration term, TermParameter parameter, String label, double[] values) {
        int length = parameter.rowLength();
        if (parameter.perAtom()) {
            Checks.length(label, values.length, length, indices.length, "atoms");
        }
        Checks.require(
                values.length % length == 0,
                label + " needs " + length + " values in each row, and has " + values.length);
        Checks.require(
                !parameter.equals(TermDeclaration.SCALES) || values.length == length,
                label + " needs four factors, not " + values.length);
        for (int i = 0; i < values.length; i++) {
            String fault = fault(parameter, values, i);
            if (fault != null) {
                throw new InputException("value " + i + " of " + label + " is " + fault);
            }
        }
        double[] earlier = parameter.layout() == Layout.PAIRS ? arrays.get(Description.key(term, parameter)) : null;
        arrays.put(
                Description.key(term, parameter),
                earlier == null
                        ? values.clone()
                        : DoubleStream.concat(Arrays.stream(earlier), Arrays.stream(values))
                                .toArray());
    }

    /** A table may hold infinity, such as for no cutoff. NaN stands for "not given" where the term says so. */
    private @Nullable String fault(TermParameter parameter, double[] values, int at) {
        double value = values[at];
        boolean atoms = parameter.layout() == Layout.ATOMS;
        if (atoms || (parameter.layout() == Layout.PAIRS && at % parameter.rowLength() < 2)) {
            boolean index = value >= (atoms ? -1 : 0) && value < CallerAtoms.INDEX_LIMIT && value == Math.rint(value);
            return !index
                    ? value + ", which is no atom's index"
                    : atoms && (long) value == indices[at / parameter.width()] ? "the atom's own index" : null;
        }
        if (Double.isNaN(value)
                ? !Double.isNaN(parameter.fallback())
                : Double.isInfinite(value) && parameter.layout() != Layout.TABLE) {
            return "not a finite number";
        }
        return value < 0 && parameter.layout() == Layout.SIZES ? "negative" : null;
    }

    /** Sets an array of a term unless it has been given, if that term is switched on. */
    void suggest(String term, TermParameter parameter, double[] values) {
        if (terms.containsKey(term)) {
            arrays.putIfAbsent(Description.key(terms.get(term), parameter), values);
        }
    }

    void setting(String name, String value) {
        TermKind term = termOf(name);
        Set<String> known = term == null ? Set.of() : term.settings().keySet();
        Checks.require(
                known.contains(name.substring(name.indexOf('.') + 1)),
                "there is no setting named '" + name + "'"
                        + (term == null ? "" : "; the term has " + new TreeSet<>(known)));
        settings.put(name, value);
    }

    /** Refuses settings that a term cannot use. */
    Description describe(boolean whole, long[] bonds, ScaleFactors factors) {
        List<TermConstants> constants =
                terms.values().stream().map(this::constants).toList();
        constants.forEach(each -> each.term().check(each));
        return new Description(whole, indices, arrays, bonds, factors, constants);
    }

    private TermConstants constants(TermKind term) {
        Map<String, double[]> tables = new HashMap<>();
        for (TermParameter parameter : term.parameters()) {
            double[] values = arrays.get(Description.key(term, parameter));
            if (values != null && parameter.layout() == Layout.TABLE) {
                tables.put(parameter.name(), values);
            }
        }
        Map<String, String> own = new HashMap<>();
        for (String name : term.settings().keySet()) {
            Optional.ofNullable(settings.get(term.name() + "." + name)).ifPresent(value -> own.put(name, value));
        }
        return new TermConstants(term, tables, own);
    }
}
