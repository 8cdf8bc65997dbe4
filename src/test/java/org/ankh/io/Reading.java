package org.ankh.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.text.Notice;
import org.ankh.testing.Dampings;

/** All that a reader gives for a system. */
record Reading(List<Frame> frames, List<Notice> notices, List<Path> files) {
    static Reading of(InputFiles files) {
        try (SystemReader reader = SystemReader.open(files)) {
            List<Frame> frames = new ArrayList<>();
            while (reader.hasNext()) {
                frames.add(reader.next());
            }
            return new Reading(frames, reader.notices(), reader.files());
        }
    }

    Frame frame() {
        return frames.get(0);
    }

    Topology topology() {
        return frame().topology();
    }

    PermanentMoments term() {
        return topology().terms().get(0);
    }

    List<String> warnings() {
        return notices.stream().filter(Notice::warning).map(Notice::text).toList();
    }

    double[] moments(int atom) {
        double[] moments = new double[term().kind().columns()];
        for (int column = 0; column < moments.length; column++) {
            moments[column] = term().moment(atom, column);
        }
        return moments;
    }

    /** Every value that an energy depends on. */
    List<Object> values() {
        List<Object> values = new ArrayList<>();
        for (Frame frame : frames) {
            Topology topology = frame.topology();
            values.addAll(List.of(frame.cell(), topology.coulomb(), topology.vacuumSurface()));
            for (int atom = 0; atom < topology.atoms(); atom++) {
                for (int axis = 0; axis < 3; axis++) {
                    values.add(frame.positions().column(axis)[atom]);
                }
                for (PermanentMoments term : topology.terms()) {
                    add(values, term, atom);
                }
                if (topology.polarization() != null) {
                    add(values, topology.polarization(), atom);
                }
                add(values, topology.partners(), atom);
            }
        }
        return values;
    }

    private static void add(List<Object> values, PermanentMoments term, int atom) {
        values.add(term.frame(atom));
        for (int column = 0; column < term.kind().columns(); column++) {
            values.add(term.moment(atom, column));
        }
        add(values, term.frameAtoms(), atom);
    }

    private static void add(List<Object> values, Partners<PairScales> partners, int atom) {
        add(values, partners.links(), atom);
        for (int entry = partners.links().start(atom); entry < partners.links().end(atom); entry++) {
            values.add(partners.scales(entry));
        }
    }

    private static void add(List<Object> values, PolarizationModel polarization, int atom) {
        values.addAll(List.of(polarization.mode(), polarization.of(atom), Dampings.between(polarization, atom, 0)));
    }

    private static void add(List<Object> values, Adjacency links, int atom) {
        for (int entry = links.start(atom); entry < links.end(atom); entry++) {
            values.add(List.of(links.atom(entry), links.shift(entry)));
        }
    }
}
