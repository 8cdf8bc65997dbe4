package org.ankh.forcefield.analysis;

import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * The permanent interactions between groups of atoms. The fields of one group's moments, at all atoms, give its whole
 * row, so a row takes one pass of the engine however many groups there are.
 */
public final class GroupEnergies {
    private final LocalAtoms atoms;
    private final List<CoulombSources> terms;
    private final int count;

    /** Of the home atoms and their ghosts. */
    private final int[] groups;

    private final Table sources = new Table();
    private final Table fields = new Table();

    /** From a column with the group of each home atom, counted from 0. Collective. */
    public GroupEnergies(LocalAtoms atoms, List<CoulombSources> terms, Table labels, int count) {
        this.atoms = atoms;
        this.terms = terms.stream().filter(CoulombSources::counted).toList();
        this.count = count;
        atoms.share(labels);
        groups = new int[atoms.size()];
        Arrays.setAll(groups, row -> (int) labels.column(0)[row]);
    }

    /** The rows from {@code first} up to {@code end}, one after the other, summed over the ranks. Collective. */
    public double[] rows(int first, int end) {
        double[] rows = new double[(end - first) * count];
        for (CoulombSources term : terms) {
            for (int group = first; group < end; group++) {
                term.summation().sum(term.kind(), select(term, group), Output.FIELDS, fields, new Tally());
                addRow(term, group, rows, (group - first) * count);
            }
            BondedCorrections.of(atoms, term).forEachPair((row, partner, energy) -> {
                if (groups[row] >= first && groups[row] < end) {
                    rows[(groups[row] - first) * count + groups[partner]] +=
                            groups[row] == groups[partner] ? energy / 2 : energy;
                }
            });
        }
        atoms.team().ranks().sum(rows);
        return rows;
    }

    /** For each group, a measure of its charge and moments, with which its errors grow. Collective. */
    public double[] strengths() {
        double[] sums = new double[2 * count];
        for (CoulombSources term : terms) {
            for (int row = 0; row < atoms.home(); row++) {
                sums[count + groups[row]] += term.moments().column(0)[row];
                for (int c = 0; c < term.kind().columns(); c++) {
                    sums[groups[row]] +=
                            term.moments().column(c)[row] * term.moments().column(c)[row];
                }
            }
        }
        atoms.team().ranks().sum(sums);
        double[] strengths = new double[count];
        Arrays.setAll(strengths, group -> sums[group] + sums[count + group] * sums[count + group]);
        return strengths;
    }

    /** The largest error that the far field leaves in one row. Collective. */
    public double error(int group) {
        double[] errors = new double[count];
        for (CoulombSources term : terms) {
            term.sites().measure(term.kind(), select(term, group), fields);
            addRow(term, group, errors, 0);
        }
        atoms.team().ranks().sum(errors);
        return Arrays.stream(errors).map(Math::abs).max().orElse(0);
    }

    private Table select(CoulombSources term, int group) {
        sources.resize(term.moments().columns(), atoms.home());
        for (int c = 0; c < sources.columns(); c++) {
            double[] all = term.moments().column(c);
            double[] chosen = sources.column(c);
            for (int row = 0; row < atoms.home(); row++) {
                chosen[row] = groups[row] == group ? all[row] : 0;
            }
        }
        return sources;
    }

    private void addRow(CoulombSources term, int group, double[] rows, int at) {
        for (int row = 0; row < atoms.home(); row++) {
            rows[at + groups[row]] += (groups[row] == group ? 0.5 : 1) * term.energy(row, fields);
        }
    }
}
