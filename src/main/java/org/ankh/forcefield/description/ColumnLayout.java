package org.ankh.forcefield.description;

import java.util.List;
import org.ankh.forcefield.topology.TermParameter;

/** The columns that some per-atom arrays take in {@link AtomRows}: one array after the other, in the order given. */
public final class ColumnLayout {
    private final List<TermParameter> parameters;
    private final int first;

    /** For those of the arrays that have a row for each atom, from column {@code first} on. */
    public ColumnLayout(int first, List<TermParameter> parameters) {
        this.first = first;
        this.parameters = parameters.stream().filter(TermParameter::perAtom).toList();
    }

    public List<TermParameter> parameters() {
        return parameters;
    }

    /** The first column of an array. */
    public int column(TermParameter parameter) {
        int column = first;
        for (TermParameter listed : parameters) {
            if (listed.name().equals(parameter.name())) {
                return column;
            }
            column += listed.width();
        }
        throw new IllegalArgumentException("no column holds " + parameter.name());
    }

    /** The column after the last. */
    public int end() {
        return first + parameters.stream().mapToInt(TermParameter::width).sum();
    }
}
