package org.ankh.report;

import java.util.ArrayList;
import java.util.List;

/**
 * The permanent energies between groups of atoms, in kcal/mol.
 *
 * @param firstRow the group of the first row; the rows are those of all groups, or of one
 */
public record GroupTable(List<String> names, int firstRow, double[][] rows) {
    public static final GroupTable NONE = new GroupTable(List.of(), 0, new double[0][]);

    /** The energy between two groups, or within one. */
    public record Interaction(String first, String second, double energy) {
        public String label() {
            return first + "/" + second;
        }
    }

    /** Each pair of groups once. */
    public List<Interaction> interactions() {
        List<Interaction> all = new ArrayList<>();
        for (int row = 0; row < rows.length; row++) {
            for (int other = row; other < names.size(); other++) {
                all.add(new Interaction(names.get(firstRow + row), names.get(other), rows[row][other]));
            }
        }
        return all;
    }
}
