package org.ankh.io.tinker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.ScaleFamily;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Polarization;
import org.ankh.testing.Dampings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParameterAssignmentTest implements AtomReporter {
    /** Atom 0 is bonded to 1, 2 and 3; atom 1 also to 4 and 5. */
    private static final int[][] BRANCHED = {{1, 2, 3}, {0, 4, 5}, {0}, {0}, {1}, {1}};

    private static final int[] BRANCHED_TYPES = {1, 2, 3, 3, 4, 4};

    private final TinkerParameters forceField = new TinkerParameters();
    private final List<String> warnings = new ArrayList<>();

    @Override
    public InputException error(long atom, String cause) {
        return new InputException(atom + " " + cause);
    }

    @Override
    public void warn(long atom, String cause) {
        warnings.add(atom + " " + cause);
    }

    private Bonds bonds(int[][] lists, Cell cell, Table positions) {
        int[] ends = Arrays.stream(lists).mapToInt(list -> list.length).toArray();
        Arrays.parallelPrefix(ends, Integer::sum);
        int[] bonded = Arrays.stream(lists)
                .flatMapToInt(list -> Arrays.stream(list).sorted())
                .toArray();
        return new Bonds(ends, bonded, cell, positions, this);
    }

    private Subsystem subsystem(int[][] lists, int[] types, Cell cell, Table positions) {
        AtomRows rows = new AtomRows(1, 0, 0);
        for (int atom = 0; atom < types.length; atom++) {
            rows.set(rows.add(), 0, types[atom]);
            Arrays.stream(lists[atom]).sorted().forEach(rows::link);
        }
        return new Subsystem(rows, cell, positions, this);
    }

    private ParameterAssignment open(int[][] lists, int[] types) {
        return new ParameterAssignment(forceField, subsystem(lists, types, Cell.OPEN, new Table(3, types.length)));
    }

    /** An endless chain with an atom every Å along x, scrambled by whole cells, of types 1, 1, 2, 2, 1, 1 and so on. */
    private ParameterAssignment polymer(Table positions) {
        int atoms = positions.rows();
        int[][] lists = new int[atoms][];
        for (int atom = 0; atom < atoms; atom++) {
            lists[atom] = new int[] {(atom + 1) % atoms, (atom + atoms - 1) % atoms};
            positions.column(0)[atom] = atom + atoms * (atom * 7 % 5 - 2);
        }
        int[] types = IntStream.range(0, atoms).map(atom -> 1 + atom / 2 % 2).toArray();
        return new ParameterAssignment(
                forceField, subsystem(lists, types, Cell.of(Lattice.box(atoms, 9, 9)), positions));
    }

    private static Topology polarized(ParameterAssignment assignment, PermanentMoments term) {
        return assignment.topology(List.of(term), term, Polarization.MUTUAL).build(1, false, atom -> true);
    }

    private void multipole(int type, int z, int x, int y, double charge) {
        forceField.addMultipole(
                type,
                new MultipoleRecord(z, x, y, List.of(charge, 0.0, 0.0, 0.1, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
                false);
    }

    private void polarize(int type, double thole, Integer... partners) {
        forceField.polarize().put(type, new PolarizeRecord(1, new Damping(thole, 0), Set.of(partners)));
    }

    private static List<Integer> atoms(Adjacency links, int atom) {
        return IntStream.range(links.start(atom), links.end(atom))
                .mapToObj(links::atom)
                .toList();
    }

    /** One scale of an atom's partners, by their distance along the polymer. */
    private static Map<Integer, Double> alongChain(
            Partners<PairScales> partners, int atom, ToDoubleFunction<PairScales> which, Table positions) {
        Map<Integer, Double> scales = new TreeMap<>();
        Adjacency links = partners.links();
        for (int entry = links.start(atom); entry < links.end(atom); entry++) {
            if (which.applyAsDouble(partners.scales(entry)) != 1) {
                assertThat(scales.put(
                                offset(links, atom, entry, positions), which.applyAsDouble(partners.scales(entry))))
                        .isNull();
            }
        }
        return scales;
    }

    private static int offset(Adjacency links, int atom, int entry, Table positions) {
        double[] x = positions.column(0);
        return (int) (x[links.atom(entry)] - x[atom]) + LatticeShift.along(links.shift(entry), 0) * positions.rows();
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, 0, NONE, ''",
        "3, 0, 0, Z_ONLY, 2",
        "3, 3, 0, Z_THEN_X, 23",
        "3, 2, 3, Z_THEN_X, 213",
        "2, 4, 4, Z_THEN_X, 145",
        "-3, -3, 0, BISECTOR, 23",
        "2, -3, -3, Z_BISECT, 123",
        "-3, -2, -3, THREE_FOLD, 213"
    })
    void findsEveryKindOfFrame(int z, int x, int y, LocalFrame kind, String frameAtoms) {
        multipole(1, z, x, y, 1);
        PermanentMoments term = open(BRANCHED, BRANCHED_TYPES).multipoles();
        assertThat(term.frame(0)).isEqualTo(kind);
        assertThat(atoms(term.frameAtoms(), 0))
                .isEqualTo(frameAtoms.chars().mapToObj(c -> c - '0').toList());
        assertThat(warnings).singleElement().asString().startsWith("1 of type 2 fits no multipole record");
    }

    @Test
    void anEarlierPassBeatsAnEarlierRecord() {
        int[][] fromLastPassToFirst = {{0, 0}, {3, 0}, {2, 4}, {2, 3}};
        multipole(1, 3, 4, 0, -1);
        for (int pass = 0; pass < 4; pass++) {
            multipole(1, fromLastPassToFirst[pass][0], fromLastPassToFirst[pass][1], 0, pass);
            multipole(1, fromLastPassToFirst[pass][0], fromLastPassToFirst[pass][1], 0, -1);
            assertThat(open(BRANCHED, BRANCHED_TYPES).multipoles().moment(0, 0)).isEqualTo(pass);
        }
    }

    @Test
    void ringsTakeTheShortestPath() {
        forceField.charges().put(1, 1.0);
        for (int index = 0; index < ScaleFamily.COUNT; index++) {
            forceField.scales().set(ScaleFamily.CHARGE, index, index / 4.0);
        }
        int[][] fiveRingWithTail = {{1, 4, 5}, {0, 2}, {1, 3}, {2, 4}, {0, 3}, {0}};
        ParameterAssignment assignment = open(fiveRingWithTail, new int[] {1, 1, 1, 1, 1, 1});
        Partners<PairScales> partners = assignment
                .topology(List.of(assignment.charges()), null, Polarization.NONE)
                .build(1, false, atom -> true)
                .partners();
        Map<Integer, Double> scales = new TreeMap<>();
        for (int entry = partners.links().start(2); entry < partners.links().end(2); entry++) {
            assertThat(scales.put(
                            partners.links().atom(entry), partners.scales(entry).charge()))
                    .isNull();
        }
        assertThat(scales).isEqualTo(Map.of(1, 0.0, 3, 0.0, 0, 0.25, 4, 0.25, 5, 0.5));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8, 24})
    void aPolymerHasTheSamePartnersInAnyCell(int atoms) {
        multipole(1, 1, 2, 0, 1);
        multipole(2, 2, 1, 0, -1);
        polarize(1, 0.39, 1);
        polarize(2, 0.2, 2);
        forceField.scales().set(ScaleFamily.MULTIPOLE, 2, 0.4);
        forceField.scales().set(ScaleFamily.MULTIPOLE, 3, 0.8);
        forceField.scales().set(ScaleFamily.POLAR_INTRA, 0, 0.1);
        forceField.scales().set(ScaleFamily.DIRECT, 1, 0.6);
        forceField.scales().set(ScaleFamily.MUTUAL, 3, 0.7);
        Table positions = new Table(3, atoms);
        ParameterAssignment assignment = polymer(positions);
        PermanentMoments term = assignment.multipoles();
        Topology topology = polarized(assignment, term);
        for (int atom = 0; atom < atoms; atom++) {
            // The other atom of the group is at +s.
            int s = atom % 2 == 0 ? 1 : -1;
            assertThat(offset(term.frameAtoms(), atom, 2 * atom, positions)).isEqualTo(s);
            assertThat(offset(term.frameAtoms(), atom, 2 * atom + 1, positions)).isEqualTo(-s);
            assertThat(alongChain(topology.partners(), atom, PairScales::multipole, positions))
                    .isEqualTo(Map.of(-4, 0.8, -3, 0.4, -2, 0.0, -1, 0.0, 1, 0.0, 2, 0.0, 3, 0.4, 4, 0.8));
            assertThat(alongChain(topology.partners(), atom, PairScales::p, positions))
                    .isEqualTo(Map.of(s, 0.1, -s, 0.0, 2, 0.0, -2, 0.0));
            assertThat(alongChain(topology.partners(), atom, PairScales::d, positions))
                    .isEqualTo(Map.of(s, 0.0, 2 * s, 0.6, 3 * s, 0.6, -s, 0.6, -2 * s, 0.6));
            assertThat(alongChain(topology.partners(), atom, PairScales::mutual, positions))
                    .isEqualTo(Map.of(6 * s, 0.7, 7 * s, 0.7, -5 * s, 0.7, -6 * s, 0.7));
        }
        assertThat(Dampings.between(topology.polarization(), 0, 2).thole()).isEqualTo(0.2);

        forceField.scales().setDirectEqualsPolar();
        Partners<PairScales> same = polarized(assignment, term).partners();
        assertThat(alongChain(same, 0, PairScales::d, positions))
                .isEqualTo(alongChain(topology.partners(), 0, PairScales::p, positions));
    }

    @Test
    void refusesAnEndlessGroup() {
        multipole(1, 0, 0, 0, 1);
        polarize(1, 0.39, 1, 2);
        polarize(2, 0.39, 1, 2);
        ParameterAssignment assignment = polymer(new Table(3, 8));
        assertThatThrownBy(() -> polarized(assignment, assignment.multipoles()))
                .hasMessageContaining("endless polarization group");
    }

    @Test
    void joinsMoleculesInANarrowSkewedCell() {
        Lattice lattice = new Lattice(3.6, 0, 0, 37, 3.2, 0, -20, 11, 4);
        double[] bond = {0.3, 1.2, -0.7};
        Table positions = new Table(3, 2);
        for (int axis = 0; axis < 3; axis++) {
            positions.column(axis)[1] = bond[axis] + lattice.cartesian(axis, 1000, -3, 2);
        }
        Bonds bonds = bonds(new int[][] {{1}, {0}}, Cell.of(lattice), positions);
        for (int axis = 0; axis < 3; axis++) {
            assertThat(positions.column(axis)[1]).isCloseTo(bond[axis], within(1e-9));
        }
        assertThat(new int[] {bonds.links().shift(0), bonds.links().shift(1)}).containsOnly(LatticeShift.NONE);
    }

    @Test
    void warnsOfALongBondAndRefusesARingThatOpensThroughTheBoundary() {
        Cell cell = Cell.of(Lattice.box(18, 18, 18));
        Table positions = new Table(3, 3);
        System.arraycopy(new double[] {0, 3, 6}, 0, positions.column(0), 0, 3);
        Bonds bonds = bonds(new int[][] {{1, 2}, {0, 2}, {0, 1}}, cell, positions);
        assertThat(warnings).singleElement().asString().contains("bond of 6.0 Å to atom 3");
        System.arraycopy(new double[] {0, 6, 12}, 0, positions.column(0), 0, 3);
        assertThatThrownBy(() -> bonds.join(cell, positions, this)).hasMessageContaining("another image");
    }
}
