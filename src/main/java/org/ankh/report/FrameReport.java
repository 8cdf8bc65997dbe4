package org.ankh.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ankh.solver.ForceFieldResult;

/**
 * Everything that {@code ankh energy} prints for one frame.
 *
 * @param frame counted from 1
 * @param plans how many plans the run has made so far, in all its solvers
 * @param groups a table for each term that is split by group; empty without groups
 * @param analysisSeconds what the energies by atom and group, the potentials and the map took; 0 without any
 */
public record FrameReport(
        long frame,
        PlanSummary summary,
        long plans,
        ForceFieldResult result,
        JobCost cost,
        List<GroupTable> groups,
        double analysisSeconds) {
    /** The energy of each term by its name, and then the {@code total}, in kcal/mol. */
    public Map<String, Double> energies() {
        Map<String, Double> energies = new LinkedHashMap<>(result.energies());
        energies.put("total", result.energy());
        return energies;
    }

    /** The energies between groups, of all terms. */
    public List<GroupTable.Interaction> interactions() {
        return groups.stream().flatMap(table -> table.interactions().stream()).toList();
    }

    boolean hasVirial() {
        return result.virial().length > 0;
    }
}
