package org.ankh.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.ankh.io.selection.AtomGroups;
import org.ankh.io.selection.ProbePoints;
import org.ankh.model.InputException;
import org.ankh.report.FrameReport;
import org.ankh.report.GroupTable;
import org.ankh.report.MeanMap;
import org.ankh.report.Names;
import org.ankh.report.OrderedGather;
import org.ankh.report.Stopwatch;
import org.ankh.report.Units;
import org.ankh.solver.Analysis;
import org.ankh.solver.ForceFieldResult;
import org.jspecify.annotations.Nullable;

/**
 * Computes and writes the energies by atom and group, the potentials, the map and the plot. {@link EnergyRun} calls it
 * after each frame's evaluation. Every method that computes or writes is collective.
 */
final class AnalysisRun {
    private static final int ELECTROSTATIC_TERMS = 2;

    private final CommandContext context;
    private final EnergyOptions options;
    private final Units units;
    private final OutputFiles files;
    private final EnergyPlot plot = new EnergyPlot();
    private final @Nullable MeanMap map;
    private @Nullable AtomGroups groups;
    private @Nullable ProbePoints probes;
    private double[] energies = new double[0];
    private double[] potentials = new double[0];
    private List<GroupTable> tables = List.of();

    /** Reads the groups and the probes, and checks them against the first frame's number of atoms. */
    AnalysisRun(CommandContext context, EnergyOptions options, OutputFiles files, long atoms) {
        this.context = context;
        this.files = files;
        this.options = options;
        units = options.units();
        map = options.meanMap();
        if (options.groups.given() || options.probes.given()) {
            context.failTogether(() -> read(atoms));
            double[] sizes = {
                probes == null ? 0 : (double) probes.count(),
                groups == null ? 0 : groups.names(atoms).size()
            };
            double[] first = sizes.clone();
            context.ranks().broadcast(first);
            boolean same = Arrays.equals(first, sizes);
            context.ranks().refuse(same ? null : "the groups or probes differ from those that rank 0 reads");
        }
    }

    private void read(long atoms) {
        Path probesFile = options.probes.get();
        if (probesFile != null) {
            probes = ProbePoints.read(
                    probesFile, context.ranks().rank(), context.ranks().size());
        }
        Path groupsFile = options.groups.get();
        if (groupsFile != null) {
            groups = AtomGroups.read(groupsFile);
            row(groups.names(atoms));
        }
    }

    /** The index of the group that {@code --group-row} names, or −1 for all groups. */
    private int row(List<String> names) {
        int row = names.indexOf(options.groupRow.or(""));
        if (options.groupRow.given() && row < 0) {
            throw new InputException(
                    options.groups.get() + ": --group-row is '" + options.groupRow.get() + "', which names no group");
        }
        return row;
    }

    /**
     * Analyses the frame that was just evaluated, and returns the seconds that this took.
     *
     * @param indices the atoms that this rank passed to the solver
     * @param atoms the number of atoms on all ranks
     */
    double analyse(Analysis analysis, ForceFieldResult result, long[] indices, long atoms, Stopwatch stopwatch) {
        int[] labels = groups == null ? new int[0] : groups.of(indices);
        return options.analyses() ? stopwatch.time(() -> compute(analysis, optionalTerms(result), labels, atoms)) : 0;
    }

    /** The names of a result's terms after the permanent and the polarization energy. */
    static List<String> optionalTerms(ForceFieldResult result) {
        return result.energies().keySet().stream().skip(ELECTROSTATIC_TERMS).toList();
    }

    private void compute(Analysis analysis, List<String> optionalTerms, int[] labels, long atoms) {
        if (options.atomEnergies.given()) {
            energies = atomEnergies(analysis, optionalTerms);
        }
        if (groups != null) {
            List<String> names = groups.names(atoms);
            int row = row(names);
            tables = Stream.concat(Stream.of(GroupTable.PERMANENT), optionalTerms.stream())
                    .map(term -> row < 0
                            ? new GroupTable(term, names, 0, analysis.groupEnergies(term, labels, names.size()))
                            : new GroupTable(term, names, row, new double[][] {
                                analysis.groupEnergies(term, labels, names.size(), row)
                            }))
                    .toList();
        }
        if (options.potentials.given()) {
            potentials = probes == null ? analysis.potentials() : analysis.potentials(probes.positions());
        }
        if (map != null) {
            map.compute(analysis);
        }
    }

    /** Every term's energy for each atom in turn. */
    private static double[] atomEnergies(Analysis analysis, List<String> optionalTerms) {
        double[] electrostatic = analysis.atomEnergies();
        List<double[]> optional =
                optionalTerms.stream().map(analysis::atomEnergies).toList();
        int width = ELECTROSTATIC_TERMS + optional.size();
        double[] all = new double[electrostatic.length / ELECTROSTATIC_TERMS * width];
        Arrays.setAll(
                all,
                at -> at % width < ELECTROSTATIC_TERMS
                        ? electrostatic[at / width * ELECTROSTATIC_TERMS + at % width]
                        : optional.get(at % width - ELECTROSTATIC_TERMS)[at / width]);
        return all;
    }

    /** The energies between groups in the last frame. */
    List<GroupTable> groups() {
        return tables;
    }

    /** Adds a frame's results to the files, the map and the plot. */
    void append(FrameReport report, OrderedGather atoms) {
        String frame = "frame " + report.frame() + ": ";
        if (options.atomEnergies.given()) {
            List<String> terms = report.result().energies().keySet().stream()
                    .map(Names::words)
                    .toList();
            String columns =
                    String.join(", ", terms.subList(0, terms.size() - 1)) + " and " + terms.get(terms.size() - 1);
            files.append(
                    options.atomEnergies,
                    atoms,
                    energies,
                    terms.size(),
                    frame + columns + " energy in " + units,
                    units.perKcal());
        }
        if (options.potentials.given()) {
            OrderedGather points =
                    probes == null ? atoms : new OrderedGather(context.ranks(), probes.count(), probes.numbers());
            String comment = frame + "potential in " + units + "/e, and field x y z in " + units + "/e/Angstrom";
            files.append(options.potentials, points, potentials, 4, comment, units.perKcal());
        }
        if (map != null) {
            map.add();
        }
        if (options.plot.given() && context.isRoot()) {
            plot.add(report);
        }
    }

    /** Writes the map and the plot, after the last frame. */
    void finish() {
        files.write(options.map, file -> Objects.requireNonNull(map).write(file, units));
        files.write(options.plot, file -> file.write(plot.chart(units).png()));
    }
}
