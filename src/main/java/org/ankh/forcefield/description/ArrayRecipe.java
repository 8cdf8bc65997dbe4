package org.ankh.forcefield.description;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.ScaleFamily;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermParameter.Layout;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.model.Moments;
import org.ankh.solver.Polarization;
import org.jspecify.annotations.Nullable;

/**
 * Makes a topology of a caller's {@link Description}. An atom's row has its electrostatic parameters, and then the
 * per-atom arrays of each optional term. A link is a bond or an explicit pair: its first value says which, and a pair's
 * scale and further values follow.
 */
final class ArrayRecipe implements TopologyRecipe {
    /** The first value of a link. The pairs of the optional terms count on from 1. */
    static final int BOND = -1;

    static final int ELECTROSTATIC_PAIR = 0;

    private static final int GROUP = AtomParameters.LAYOUT.column(PolarizationModel.GROUP);

    private final Moments kind;
    private final boolean polarizable;
    private final ScaleFactors factors;
    private final List<TermConstants> terms;
    private final List<ColumnLayout> layouts = new ArrayList<>(List.of(AtomParameters.LAYOUT));

    /** The kind of moments, and whether any atom is polarizable, are those of the whole system. */
    ArrayRecipe(Moments kind, boolean polarizable, ScaleFactors factors, List<TermConstants> terms) {
        this.kind = kind;
        this.polarizable = polarizable;
        this.factors = factors;
        this.terms = terms;
        for (TermConstants term : terms) {
            layouts.add(new ColumnLayout(columns(), term.term().parameters()));
        }
    }

    /** The number of parts: electrostatics is part 0, and the optional terms follow. */
    int parts() {
        return layouts.size();
    }

    /** The optional term that a part is, or null for electrostatics. */
    @Nullable
    TermDeclaration term(int part) {
        return part == ELECTROSTATIC_PAIR ? null : terms.get(part - 1).term();
    }

    ColumnLayout layout(int part) {
        return layouts.get(part);
    }

    /** The array of a part's explicit pairs, if the part has one. */
    Optional<TermParameter> pairs(int part) {
        TermDeclaration term = term(part);
        return term == null ? Optional.of(Description.SCALED_PAIRS) : find(term.parameters(), Layout.PAIRS);
    }

    private static Optional<TermParameter> find(List<TermParameter> parameters, Layout layout) {
        return parameters.stream()
                .filter(parameter -> parameter.layout() == layout)
                .findAny();
    }

    /** The length of an atom's row. */
    int columns() {
        return layouts.get(layouts.size() - 1).end();
    }

    /** The number of a link's values. */
    int linkColumns() {
        return 2
                + IntStream.range(0, parts())
                        .map(part -> pairs(part).map(TermParameter::width).orElse(0))
                        .max()
                        .orElse(0);
    }

    @Override
    public int reach() {
        return ScaleFamily.COUNT;
    }

    /** A bond inside a polarization group is no step, and nothing is reached through an explicit pair. */
    @Override
    public int steps(AtomRows rows, int row, int link, int other) {
        return rows.weight(link, 0) != BOND ? reach() : shareGroup(rows, row, other) ? 0 : 1;
    }

    @Override
    public void named(AtomRows rows, int row, long atom, LongConsumer others) {
        AtomParameters.frameAtoms(rows, row, others);
        for (int part = 1; part < parts(); part++) {
            namedBy(layout(part), rows, row, others);
        }
    }

    private static void namedBy(ColumnLayout layout, AtomRows rows, int row, LongConsumer others) {
        for (TermParameter parameter : layout.parameters()) {
            int width = parameter.layout() == Layout.ATOMS ? parameter.width() : 0;
            for (int i = 0; i < width && rows.get(row, layout.column(parameter) + i) >= 0; i++) {
                others.accept((long) rows.get(row, layout.column(parameter) + i));
            }
        }
    }

    @Override
    public Topology topology(Subsystem subsystem) {
        return subsystem.facts().agree(() -> {
            Bonds bonds = bonds(subsystem);
            Topology topology = electrostatics(subsystem, bonds);
            for (int part = 1; part < parts(); part++) {
                topology = topology.with(optionalTerm(part, subsystem, bonds));
            }
            return topology;
        });
    }

    private Topology electrostatics(Subsystem subsystem, Bonds bonds) {
        AtomRows rows = subsystem.rows();
        PermanentMoments term = AtomParameters.multipoles(kind, subsystem, bonds);
        TopologyBuilder builder =
                new TopologyBuilder(bonds, subsystem).scales(factors).term(term);
        forPairs(
                ELECTROSTATIC_PAIR,
                rows,
                (row, other, scale, dpm) ->
                        builder.pair(row, other, new PairScales(1, 0, scale, dpm[0], dpm[1], dpm[2])));
        if (polarizable) {
            builder.polarization(
                    AtomParameters.polarization(Polarization.MUTUAL, term, rows),
                    (row, other) -> shareGroup(rows, row, other));
        }
        return builder.build(Topology.COULOMB, false, subsystem::owns);
    }

    private TermTopology optionalTerm(int part, Subsystem subsystem, Bonds bonds) {
        AtomRows rows = subsystem.rows();
        ColumnLayout layout = layout(part);
        TermTopology.Builder builder = new TermTopology.Builder(terms.get(part - 1), bonds, subsystem);
        for (TermParameter parameter : layout.parameters()) {
            builder.column(parameter, rows.columns(layout.column(parameter), parameter.width()));
        }
        forPairs(part, rows, builder::pair);
        return builder.named(subsystem.namedAtoms(bonds, (row, others) -> namedBy(layout, rows, row, others)))
                .build(subsystem::owns);
    }

    @FunctionalInterface
    private interface PairVisitor {
        void visit(int row, int other, double scale, double[] values);
    }

    private void forPairs(int part, AtomRows rows, PairVisitor visitor) {
        double[] values = new double[pairs(part).map(TermParameter::width).orElse(0)];
        for (int row = 0; row < rows.count(); row++) {
            for (int link = rows.start(row); link < rows.end(row); link++) {
                if (rows.weight(link, 0) == part) {
                    for (int i = 0; i < values.length; i++) {
                        values[i] = rows.weight(link, 2 + i);
                    }
                    visitor.visit(row, rows.target(link), rows.weight(link, 1), values);
                }
            }
        }
    }

    /** A bond that was given twice counts once. */
    private static Bonds bonds(Subsystem subsystem) {
        AtomRows rows = subsystem.rows();
        Adjacency.Builder lists = new Adjacency.Builder(rows.count());
        for (int row = 0; row < rows.count(); row++) {
            for (int link : rows.linksByTarget(row)) {
                if (rows.weight(link, 0) == BOND && !lists.holds(rows.target(link), LatticeShift.NONE)) {
                    lists.add(rows.target(link), LatticeShift.NONE);
                }
            }
            lists.finishAtom();
        }
        Adjacency bonded = lists.build();
        return new Bonds(bonded.ends(), bonded.atoms(), subsystem.cell(), subsystem.positions(), subsystem);
    }

    private static boolean shareGroup(AtomRows rows, int row, int other) {
        return rows.get(row, GROUP) == rows.get(other, GROUP);
    }
}
