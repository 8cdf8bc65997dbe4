package org.ankh.cli;

import java.util.Arrays;
import java.util.List;
import org.ankh.comm.Ranks;
import org.ankh.io.map.MapFormat;
import org.ankh.io.selection.AtomGroups;
import org.ankh.io.selection.ProbePoints;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.MapGrid;
import org.ankh.report.FrameReport;
import org.ankh.report.GroupTable;
import org.ankh.report.Units;
import org.ankh.solver.Analysis;
import org.ankh.solver.PotentialMap;
import org.jspecify.annotations.Nullable;

/** Answers the {@link Questions} frame by frame, and writes their files. Every method is collective. */
final class AnalysisRun {
    private final Agreement agreement;
    private final Settings settings;
    private final Questions questions;
    private final AtomFiles files;
    private final FramePlot plot = new FramePlot();
    private @Nullable AtomGroups groups;
    private @Nullable ProbePoints probes;
    private double[] energies = new double[0];
    private double[] potentials = new double[0];
    private GroupTable table = GroupTable.NONE;
    private @Nullable PotentialMap map;

    /** Of the maps of the frames so far. */
    private double[] mapSum = new double[0];

    private double seconds;

    /** Reads the groups and the probes, and checks them against the first frame. */
    AnalysisRun(Agreement agreement, Settings settings, AtomFiles files, long atoms) {
        this.agreement = agreement;
        this.settings = settings;
        this.files = files;
        questions = settings.questions();
        if (!questions.inputs().isEmpty()) {
            agreement.attempt(() -> read(atoms));
            Ranks ranks = agreement.ranks();
            double[] sizes = {
                probes == null ? 0 : (double) probes.count(),
                groups == null ? 0 : groups.names(atoms).size()
            };
            double[] first = sizes.clone();
            ranks.broadcast(first);
            ranks.refuse(
                    Arrays.equals(first, sizes) ? null : "the groups or probes differ from those that rank 0 reads");
        }
    }

    private void read(long atoms) {
        Ranks ranks = agreement.ranks();
        if (questions.probes() != null) {
            probes = ProbePoints.read(questions.probes(), ranks.rank(), ranks.size());
        }
        if (questions.groups() != null) {
            groups = AtomGroups.read(questions.groups());
            row(groups.names(atoms));
        }
    }

    /** The place of the chosen group, or −1 for all. */
    private int row(List<String> names) {
        int row = questions.row() == null ? -1 : names.indexOf(questions.row());
        if (questions.row() != null && row < 0) {
            throw new InputException(
                    questions.groups() + ": --group-row is '" + questions.row() + "', which names no group");
        }
        return row;
    }

    /** For the frame just evaluated on the atoms with these indices, of {@code atoms} in all. */
    void answer(Analysis analysis, long[] indices, long atoms) {
        if (!questions.any()) {
            return;
        }
        int[] labels = groups == null ? new int[0] : groups.of(indices);
        double[] times = new double[settings.repeats()];
        for (int repeat = 0; repeat < times.length; repeat++) {
            long start = System.nanoTime();
            compute(analysis, labels, atoms);
            times[repeat] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(times);
        seconds = agreement.ranks().max((times[(times.length - 1) / 2] + times[times.length / 2]) / 2);
    }

    private void compute(Analysis analysis, int[] labels, long atoms) {
        if (questions.atomEnergies() != null) {
            energies = analysis.atomEnergies();
        }
        if (groups != null) {
            List<String> names = groups.names(atoms);
            int row = row(names);
            table = row < 0
                    ? new GroupTable(names, 0, analysis.groupEnergies(labels, names.size()))
                    : new GroupTable(names, row, new double[][] {analysis.groupEnergies(labels, names.size(), row)});
        }
        if (questions.potentials() != null) {
            potentials = probes == null ? analysis.potentials() : analysis.potentials(probes.positions());
        }
        if (questions.map() != null) {
            map = map != null
                    ? analysis.map(map)
                    : analysis.map(questions.spacing(), MapFormat.of(questions.map()) == MapFormat.OPEN_DX);
        }
    }

    GroupTable groups() {
        return table;
    }

    double seconds() {
        return seconds;
    }

    /** Adds a frame's answers to the files, and to the map and the plot. */
    void append(FrameReport report, long[] indices) {
        Units units = settings.units();
        String frame = "frame " + report.frame() + ": ";
        if (questions.atomEnergies() != null) {
            InputOrder order = new InputOrder(agreement.ranks(), report.choice().atoms(), indices);
            String comment = frame + "permanent and polarization energy in " + units;
            files.append("--atom-energies", order, energies, 2, comment, units.perKcal());
        }
        if (questions.potentials() != null) {
            InputOrder order = probes == null
                    ? new InputOrder(agreement.ranks(), report.choice().atoms(), indices)
                    : new InputOrder(agreement.ranks(), probes.count(), probes.numbers());
            String comment = frame + "potential in " + units + "/e, and field x y z in " + units + "/e/Angstrom";
            files.append("--potentials", order, potentials, 4, comment, units.perKcal());
        }
        if (map != null) {
            double[] values = map.values();
            mapSum = mapSum.length == 0 ? new double[values.length] : mapSum;
            Arrays.setAll(mapSum, point -> mapSum[point] + values[point]);
        }
        if (questions.plot() != null && agreement.context().leads()) {
            plot.add(report);
        }
    }

    /** Writes the map and the plot, after the last frame. */
    void finish(long frames) {
        Units units = settings.units();
        if (map != null && questions.map() != null) {
            MapGrid grid = new MapGrid(map.counts(), map.origin(), new Lattice(map.steps()));
            MapFormat format = MapFormat.of(questions.map());
            String title = "ANKH potential in " + units + "/e" + (frames > 1 ? ", mean of " + frames + " frames" : "");
            files.write(
                    "--map",
                    file -> format.write(
                            grid,
                            mapSum,
                            units.perKcal() / frames,
                            title,
                            (bytes, count) -> file.write(Arrays.copyOf(bytes, count))));
        }
        if (questions.plot() != null) {
            files.write("--plot", file -> file.write(plot.chart(units).png()));
        }
    }
}
