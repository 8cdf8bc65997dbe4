package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.comm.Ranks;
import org.ankh.comm.Team;
import org.ankh.comm.Workers;
import org.ankh.model.Profile;
import org.ankh.model.Table;

/** The whole unit cell on one rank, with its moments made global: what is known before anything is planned. */
final class UnitSystem {
    private final Configuration unit;
    private final List<Term> terms;
    private final List<Table> moments = new ArrayList<>();

    UnitSystem(Configuration unit, Job job, Workers workers) {
        this.unit = unit;
        terms = Term.of(unit.topology(), job);
        int count = unit.topology().atoms();
        long[] numbers = new long[count];
        Arrays.setAll(numbers, atom -> atom);
        Team alone = new Team(Ranks.single(), workers, new Profile());
        LocalAtoms atoms = new LocalAtoms(alone, new Tiling(count, Copies.ONE), numbers);
        for (Term term : terms) {
            LocalFrames frames = new LocalFrames(atoms, term.moments());
            Table global = new Table(Multipole.COLUMNS, count);
            atoms.move(unit);
            frames.rotate(term.moments(), global);
            moments.add(global);
        }
    }

    Configuration configuration() {
        return unit;
    }

    List<Term> terms() {
        return terms;
    }

    /** The global moments of a term, by atom. */
    Table moments(int term) {
        return moments.get(term);
    }
}
