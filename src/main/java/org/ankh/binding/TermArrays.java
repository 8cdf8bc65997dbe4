package org.ankh.binding;

import java.util.Optional;
import org.ankh.forcefield.Terms;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermParameter.Layout;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;

/**
 * Passes a named array from C, Fortran or Python on to a force field's builder. The term's own declaration tells the
 * length of the array's rows and which values name atoms, so no binding needs code for any particular term. The class
 * is public because the Python package calls it.
 */
public final class TermArrays {
    private TermArrays() {}

    /**
     * Sets an array.
     *
     * @param name as for {@link ForceField.Builder#parameter}
     * @param values row after row; they may be overwritten
     * @param rowLength the length of the caller's rows, by which a transposed array is refused; or 0 for a flat array
     * @param firstIndex the caller's number for the atom with index 0
     */
    public static void set(ForceField.Builder builder, String name, double[] values, int rowLength, int firstIndex) {
        declaration(name).ifPresent(declared -> {
            int length = declared.rowLength();
            if (rowLength != 0 && rowLength != length) {
                throw new InputException("a row of " + name + " has " + length + " values, not " + rowLength);
            }
            int atomsInRow = declared.layout() == Layout.ATOMS ? length : declared.layout() == Layout.PAIRS ? 2 : 0;
            for (int i = 0; i < values.length; i++) {
                values[i] -= i % length < atomsInRow ? firstIndex : 0;
            }
        });
        builder.parameter(name, values);
    }

    /** The values of {@link ForceFieldResult#energies} in their order. JPype leaks memory with each boxed number. */
    public static double[] energies(ForceFieldResult result) {
        return result.energies().values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** Empty for a name that no optional term declares, which is then the builder's to accept or refuse. */
    private static Optional<TermParameter> declaration(String name) {
        int dot = name.indexOf('.');
        return dot < 0
                ? Optional.empty()
                : Terms.named(name.substring(0, dot)).parameters().stream()
                        .filter(parameter -> parameter.name().equals(name.substring(dot + 1)))
                        .findFirst();
    }
}
