package org.ankh.report;

import java.util.ArrayList;
import java.util.List;

/**
 * One term's energies between groups of atoms, in kcal/mol.
 *
 * @param term {@code permanent}, or an optional term such as {@code van_der_waals}
 * @param firstRow the index of the first row's group; there is a row for every group, or for one alone
 */
public record GroupTable(String term, List<String> names, int firstRow, double[][] rows) {
    public static final String PERMANENT = "permanent";

    /**
     * The energy between two groups, or within one.
     *
     * @param label names the groups, and the term unless it is the permanent energy
     */
    public record Interaction(String first, String second, String label, double energy) {}

    /** Lists each pair of groups once. */
    public List<Interaction> interactions() {
        List<Interaction> all = new ArrayList<>();
        for (int row = 0; row < rows.length; row++) {
            String first = names.get(firstRow + row);
            for (int other = row; other < names.size(); other++) {
                String label = first + "/" + names.get(other) + (term.equals(PERMANENT) ? "" : ":" + term);
                all.add(new Interaction(first, names.get(other), label, rows[row][other]));
            }
        }
        return all;
    }
}
