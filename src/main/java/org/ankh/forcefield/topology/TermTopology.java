package org.ankh.forcefield.topology;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.ankh.model.Table;

/**
 * The parameters of an optional term for the atoms of a {@link Topology}. A reader or a caller's arrays fill a {@link
 * Builder}, and the term reads the result on each rank.
 *
 * @param columns by the name of each array that has numbers for each atom, with a row for each atom
 * @param named for each atom, the atoms that its {@link TermParameter.Layout#ATOMS} array names
 * @param partners for each atom, the pairs that the term scales or treats specially, and the named atoms
 */
public record TermTopology(
        TermConstants constants, Map<String, Table> columns, Adjacency named, Partners<TermPair> partners) {

    public String name() {
        return constants.term().name();
    }

    /** One of an atom's values in an array. */
    public double value(TermParameter parameter, int atom, int component) {
        Table table = columns.get(parameter.name());
        return table == null ? parameter.fallback() : table.column(component)[atom];
    }

    /** Collects a term's parameters. Atoms are numbered as in the bonds. */
    public static final class Builder {
        private final TermConstants constants;
        private final Bonds bonds;
        private final AtomReporter reporter;
        private final Map<String, Table> columns = new HashMap<>();
        private final ExplicitPairs<TermPair> explicit = new ExplicitPairs<>();
        private Adjacency named = Adjacency.NONE;

        /** Refuses constants that the term cannot use. A system whose pairs are all given has no bonds. */
        public Builder(TermConstants constants, Bonds bonds, AtomReporter reporter) {
            constants.term().check(constants);
            this.constants = constants;
            this.bonds = bonds;
            this.reporter = reporter;
        }

        /** Takes a table over that has a row for each atom and the array's width. */
        public Builder column(TermParameter parameter, Table values) {
            columns.put(parameter.name(), values);
            return this;
        }

        /** Sets the atoms that each atom names, each with the {@link Bonds#shift} to its image. */
        public Builder named(Adjacency atoms) {
            named = atoms;
            return this;
        }

        /**
         * Gives a pair a scale and values of its own, in place of those that follow from the bonds. The pair is of the
         * images that are fewest bonds apart, up to four, or else of the nearest.
         */
        public Builder pair(int first, int second, double scale, double... values) {
            explicit.add(
                    first,
                    second,
                    new TermPair(0, scale, Arrays.stream(values).boxed().toList()));
            return this;
        }

        /** Lists the partners of some atoms. Any other atoms are their surroundings, cut out of a larger system. */
        public TermTopology build(IntPredicate listed) {
            PartnerLists.Rule<TermPair> rule = (byBonds, byGroups) ->
                    byBonds < ScaleFamily.COUNT && constants.term().listsPairs(constants, byBonds + 1)
                            ? new TermPair(byBonds + 1, constants.scale(byBonds + 1), List.of())
                            : TermPair.ORDINARY;
            explicit.sort(bonds.atoms(), reporter);
            Partners<TermPair> partners =
                    new PartnerLists<>(bonds, rule, TermPair::equals, null).build(listed, named, explicit);
            return new TermTopology(constants, columns, named, partners);
        }
    }
}
