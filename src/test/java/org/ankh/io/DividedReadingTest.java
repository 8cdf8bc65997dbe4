package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ankh.forcefield.description.RankTopology;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Notice;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Ranks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ranks that each read a range of a file must get what one rank gets from all of it. */
@Timeout(120)
class DividedReadingTest {
    /** Tree-like molecules of random types, with every kind of record, and atoms in random order. */
    private static final String KEY = """
            parameters none
            a-axis 30
            ewald
            atom 1
            atom 2
            atom 3
            mpole-14-scale 0.4
            mpole-15-scale 0.8
            direct-13-scale 0.5
            mutual-14-scale 0.9
            charge 1 0.2
            charge 2 -0.1
            charge -7 0.3
            polarize 1 0.5 0.39 2
            polarize 2 0.4 0.30 1
            polarize 3 0.3 0.39
            polpair 1 3 0.2
            ligand -20 45
            ele-lambda 0.5
            """
            + Stream.of(
                            "1 2 3 0.1",
                            "1 2 1 -0.1",
                            "1 1 0.2",
                            "2 1 -1 0.3",
                            "2 3 1 2 0.1",
                            "2 0.1",
                            "3 2 2 -0.2",
                            "-5 90 170 0.4")
                    .map(start -> "multipole " + start + "\n0.1 0.2 0.3\n0.1\n0.2 0.2\n0.1 0.3 -0.3\n")
                    .collect(Collectors.joining());

    private static final int ATOMS = 200;

    @TempDir
    Path directory;

    private static String molecules(int seed) {
        Random random = new Random(4);
        Random moves = new Random(seed);
        List<Integer> labels =
                new ArrayList<>(IntStream.rangeClosed(1, ATOMS).boxed().toList());
        Collections.shuffle(labels, random);
        String[] lines = new String[ATOMS];
        for (int i = 0; i < ATOMS; i++) {
            int label = labels.get(i);
            lines[label - 1] = String.format(
                    Locale.ROOT,
                    "%d C %.4f %.4f %.4f %d",
                    label,
                    1.5 * (i % 20),
                    3.0 * Math.floorDiv(i, 20) + moves.nextDouble(),
                    3 * moves.nextDouble(),
                    1 + random.nextInt(3));
            if (i % 40 > 0) {
                int parent = labels.get(i - 1 - (i % 40 > 1 && i % 20 > 1 ? random.nextInt(2) : 0));
                lines[label - 1] += " " + parent;
                lines[parent - 1] += " " + label;
            }
        }
        return ATOMS + "\n" + String.join("\n", lines) + "\n";
    }

    /** For each frame and atom what its energy depends on, with each rank describing atoms that others keep. */
    private static List<Object> describe(InputFiles files, int ranks, boolean divided) {
        List<List<List<Object>>> byRank = LocalCommunicator.run(ranks, own -> {
            List<List<Object>> rows = new ArrayList<>();
            Ranks team = new Ranks(own);
            try (SystemReader reader = SystemReader.open(files, new FileDivision(team, 1))) {
                for (int number = 0; reader.hasNext(); number++) {
                    Frame frame = reader.next();
                    assertThat(frame.system().whole()).isEqualTo(!divided);
                    assertThat(frame.positions().rows())
                            .isLessThanOrEqualTo(frame.system().atoms() / (divided ? ranks : 1) + 1);
                    describe(frame, number, team, rows);
                }
                rows.add(List.of(
                        -1L,
                        reader.notices().stream().map(Notice::text).sorted().toList()));
            }
            return rows;
        });
        return byRank.stream()
                .flatMap(List::stream)
                .distinct()
                .sorted(Comparator.comparingLong(row -> (long) row.get(0)))
                .map(Object.class::cast)
                .toList();
    }

    private static void describe(Frame frame, int number, Ranks ranks, List<List<Object>> rows) {
        long[] atoms = LongStream.range(0, frame.system().atoms())
                .filter(atom -> atom / 3 % ranks.size() == ranks.rank())
                .toArray();
        RankTopology fragment =
                frame.system().source(Copies.ONE, frame.sites()).describe(frame.cell(), atoms, new Table());
        double[] fetched =
                frame.system().whole() ? new double[0] : frame.sites().fetch(ranks, atoms);
        Topology topology = fragment.topology();
        Adjacency links = topology.partners().links();
        for (int row = 0; row < atoms.length; row++) {
            int atom = fragment.atom(row);
            List<Object> values = new ArrayList<>(List.of(1_000_000L * number + atoms[row], frame.cell()));
            // Only a whole frame has its molecules made whole, which leaves z alone in all these files.
            values.add(fetched.length == 0 ? frame.positions().column(2)[atom] : fetched[3 * row + 2]);
            Set<Object> partners = new HashSet<>();
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                partners.add(List.of(
                        fragment.partner(row, links, entry), topology.partners().scales(entry)));
            }
            values.add(partners);
            for (PermanentMoments term : topology.terms()) {
                values.add(term.frame(atom));
                IntStream.range(0, term.kind().columns()).forEach(column -> values.add(term.moment(atom, column)));
                Adjacency frames = term.frameAtoms();
                for (int entry = frames.start(atom); entry < frames.end(atom); entry++) {
                    values.add(fragment.partner(row, links, links.find(atom, frames.atom(entry), frames.shift(entry))));
                }
            }
            values.add(
                    topology.polarization() == null
                            ? ""
                            : topology.polarization().of(atom));
            for (TermTopology term : topology.others()) {
                values.add(describe(term, fragment, row));
            }
            rows.add(values);
        }
    }

    private static List<Object> describe(TermTopology term, RankTopology fragment, int row) {
        int atom = fragment.atom(row);
        Adjacency links = term.partners().links();
        Set<Object> partners = new HashSet<>();
        for (int entry = links.start(atom); entry < links.end(atom); entry++) {
            boolean parent = term.named().contains(atom, links.atom(entry), links.shift(entry));
            partners.add(
                    List.of(fragment.partner(row, links, entry), term.partners().scales(entry), parent));
        }
        List<Object> values = new ArrayList<>(List.of(term.constants().fingerprint(), partners));
        term.constants().term().parameters().stream()
                .filter(TermParameter::perAtom)
                .forEach(parameter -> values.add(term.value(parameter, atom, 0)));
        return values;
    }

    private void assertDivides(InputFiles files, int ranks) {
        assertThat(describe(files, ranks, true)).isEqualTo(describe(files, 1, false));
    }

    private Sample tinker(String atoms) {
        return Sample.of("a.xyz", atoms, "a.key", KEY);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 7})
    void dividesTinkerArchivesHoweverTheyAreSaved(int ranks) {
        String archive = molecules(1) + molecules(2) + molecules(3);
        for (String text : List.of(
                archive,
                archive.replace("\n", "\r\n").strip(),
                archive.replace("\n", "\r"),
                archive.replace("7\n", "7\n\n # a comment\n"),
                archive.replace("5\n", "5\n\u00a0\n"),
                archive.replace("\n", " ".repeat(900) + "\n"))) {
            assertDivides(tinker(text).write(directory), ranks);
        }
        assertDivides(tinker(archive).write(directory, text -> text.getBytes(StandardCharsets.UTF_16)), ranks);
    }

    @Test
    void dividesEveryOtherFormat() {
        Path frames = Inputs.of("trajectories/frames.extxyz");
        for (String name : List.of(
                "openmm.dcd", "gromacs.xtc", "tinker.dyn", "tinker.arc", "cpptraj.nc", "cpptraj.rst7", "gromacs.gro")) {
            assertDivides(Inputs.pair(frames, Inputs.of("trajectories/" + name)), 5);
        }
        assertDivides(Inputs.pair(Inputs.of("openmm/amoeba.xml.gz"), Inputs.of("openmm/peptide.pdb")), 3);
        assertDivides(Inputs.pair(Inputs.of("openmm/window.xml.gz"), Inputs.of("openmm/state.xml.gz")), 4);
        Sample dataSet = Sample.EXTENDED_XYZ
                .then(Sample.EXTENDED_XYZ.replace("-0.750", "-0.5"))
                .then(Sample.of("a", Inputs.text("trajectories/frames.extxyz")));
        for (Sample sample : List.of(Sample.TINKER, dataSet, Sample.PQR.then(Sample.PQR), Sample.PAPER)) {
            assertDivides(sample.write(directory), 6);
        }
    }

    /** Each atom of a chain of exceptions is on a rank of its own. */
    @ParameterizedTest
    @CsvSource({"1.7 2.0 0.1 0.45, true", "0 0.6 1.2 1.8, false"})
    void ranksAgreeOnExceptionsThatTheBoundarySplits(String places, boolean wrapped) {
        InputFiles files = CustomForceTest.write(
                directory,
                "method='4'",
                CustomForceTest.exclusions(0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3),
                "",
                Stream.of(places.split(" "))
                        .mapToDouble(x -> 10 * Double.parseDouble(x))
                        .toArray());
        if (wrapped) {
            assertDivides(files, 4);
        } else {
            assertRefusedAlike(files);
        }
    }

    @Test
    void dividesVanDerWaals() {
        List<Supplier<InputFiles>> inputs = List.of(
                () -> VanDerWaalsFilesTest.tinker(
                        directory, "a-axis 21; vdw14 1 1.7 0.02; ligand -9 30; vdw-lambda 0.5"),
                () -> VanDerWaalsFilesTest.openMm(directory, "amber", ""),
                () -> VanDerWaalsFilesTest.openMm(directory, "charmm", ""),
                () -> VanDerWaalsFilesTest.openMm(directory, "amoeba", ""));
        for (Supplier<InputFiles> input : inputs) {
            InputFiles files = input.get();
            assertDivides(new InputFiles(files.system(), null, null, files.coordinates(), false, true), 7);
        }
    }

    @Test
    void readsWholeWhatCannotBeDivided() {
        for (Sample sample : List.of(
                Sample.TINKER.withKey("ewald-boundary"),
                Sample.TINKER.withKey("group-molecule"),
                Sample.TINKER.replace("4  Na", "9  Na"))) {
            InputFiles files = sample.write(directory);
            assertThat(describe(files, 3, false)).isEqualTo(describe(files, 1, false));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "150, 150 C 1.0 x 2.0 1",
        "150, 150 C 1.0 2.0 9.0 4 64 189",
        "150, 150 C 1.0 2.0 9.0 1 64",
        "200,",
        "401,",
        "380, 179 C 1 2 9 1"
    })
    void allRanksRefuseAsOneWould(int index, String line) {
        List<String> lines =
                new ArrayList<>((molecules(1) + molecules(2)).lines().toList());
        lines.set(index, line == null ? "" : line);
        assertRefusedAlike(tinker(String.join("\n", lines.subList(0, index < ATOMS + 1 ? ATOMS + 1 : lines.size())))
                .write(directory));
    }

    @Test
    void findsAtomsOfTwoRanksThatCoincide() {
        String frames = Inputs.text("trajectories/frames.extxyz");
        List<String> lines = new ArrayList<>(frames.lines().toList());
        lines.set(70, lines.get(42));
        assertRefusedAlike(InputFiles.of(Inputs.write(directory.resolve("b.xyz"), String.join("\n", lines))));
        assertDivides(
                Sample.of(
                                "a.xyz",
                                "3\n1 A 1 1 1 1 3\n2 C 4 2 1 1\n3 B 1 1 1 1 1\n",
                                "a.key",
                                "parameters none\natom 1\ncharge 1 1")
                        .write(directory),
                3);
    }

    private void assertRefusedAlike(InputFiles files) {
        List<String> causes = new ArrayList<>();
        for (int ranks : new int[] {1, 4}) {
            causes.addAll(LocalCommunicator.run(ranks, own -> {
                try (SystemReader reader = SystemReader.open(files, new FileDivision(new Ranks(own), 1))) {
                    while (reader.hasNext()) {
                        reader.next();
                    }
                    return "accepted";
                } catch (InputException e) {
                    return e.getMessage();
                }
            }));
        }
        assertThat(causes).containsOnly(causes.get(0));
        assertThat(causes.get(0)).contains(", line ");
    }

    @Test
    void aStaleCopyOnOneRankStopsAll() {
        List<InputFiles> copies = Stream.of(molecules(1), molecules(2), molecules(1) + "\n")
                .map(text -> tinker(text).write(directory.resolve("" + text.hashCode())))
                .toList();
        for (int stale = 1; stale <= 2; stale++) {
            InputFiles other = copies.get(stale);
            int least = stale == 1 ? FileDivision.WORTHWHILE : 1;
            assertThat(LocalCommunicator.run(
                            3,
                            own -> org.assertj.core.api.Assertions.catchThrowable(() -> SystemReader.open(
                                            own.rank() == 2 ? other : copies.get(0),
                                            new FileDivision(new Ranks(own), least)))
                                    .getMessage()))
                    .allMatch(cause ->
                            cause.startsWith("rank 2: ") && cause.contains("differs from the file that rank 0 reads"));
        }
    }
}
