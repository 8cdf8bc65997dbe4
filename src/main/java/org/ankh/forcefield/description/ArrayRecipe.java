package org.ankh.forcefield.description;

import java.util.function.LongConsumer;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.Scale;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.Shift;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.model.Moments;

/**
 * Makes a topology of a caller's {@link Description}. A link has the four scales of an explicit pair, or is a bond.
 *
 * @param kind that of the whole system, as is {@code polarizable}
 */
record ArrayRecipe(Moments kind, boolean polarizable, ScaleFactors factors) implements Recipe {
    /** The values of a link that is a bond. */
    static final double[] BOND = {Double.NaN, 0, 0, 0};

    @Override
    public int reach() {
        return Scale.COUNT;
    }

    /** A bond inside a polarization group is no step, and nothing is reached through an explicit pair. */
    @Override
    public int steps(AtomRows rows, int row, int link, int other) {
        return !isBond(rows, link) ? reach() : shareGroup(rows, row, other) ? 0 : 1;
    }

    @Override
    public void named(AtomRows rows, int row, long atom, LongConsumer others) {
        AtomParameters.frameAtoms(rows, row, others);
    }

    @Override
    public Topology topology(Excerpt excerpt) {
        return excerpt.facts().agree(() -> {
            AtomRows rows = excerpt.rows();
            Bonds bonds = bonds(excerpt);
            PermanentTerm term = AtomParameters.multipoles(kind, excerpt, bonds);
            TopologyBuilder builder =
                    new TopologyBuilder(bonds, excerpt).scales(factors).term(term);
            for (int row = 0; row < rows.count(); row++) {
                for (int link = rows.start(row); link < rows.end(row); link++) {
                    if (!isBond(rows, link)) {
                        builder.pair(row, rows.target(link), scales(rows, link));
                    }
                }
            }
            if (polarizable) {
                builder.polarization(
                        AtomParameters.polarization(PolarizationMode.MUTUAL, term, rows),
                        (row, other) -> shareGroup(rows, row, other));
            }
            return builder.build(Topology.COULOMB, false, excerpt::owns);
        });
    }

    /** Those that were given twice count once. */
    private static Bonds bonds(Excerpt excerpt) {
        AtomRows rows = excerpt.rows();
        Adjacency.Builder lists = new Adjacency.Builder(rows.count());
        for (int row = 0; row < rows.count(); row++) {
            for (int link : rows.linksByTarget(row)) {
                if (isBond(rows, link) && !lists.holds(rows.target(link), Shift.NONE)) {
                    lists.add(rows.target(link), Shift.NONE);
                }
            }
            lists.finishAtom();
        }
        Adjacency bonded = lists.build();
        return new Bonds(bonded.ends(), bonded.atoms(), excerpt.cell(), excerpt.positions(), excerpt);
    }

    private static boolean isBond(AtomRows rows, int link) {
        return Double.isNaN(rows.weight(link, 0));
    }

    private static PairScales scales(AtomRows rows, int link) {
        return new PairScales(
                1, 0, rows.weight(link, 0), rows.weight(link, 1), rows.weight(link, 2), rows.weight(link, 3));
    }

    private static boolean shareGroup(AtomRows rows, int row, int other) {
        return rows.get(row, Description.GROUP) == rows.get(other, Description.GROUP);
    }
}
