package org.ankh.forcefield.vanderwaals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.model.InputException;
import org.ankh.parallel.Message;

/**
 * Checks the van der Waals parameters of a rank's atoms, and sorts the atoms into kinds that all ranks number alike.
 *
 * @param all the kinds of the whole system
 * @param ofRow the kind of each home atom, as its place among them
 */
record AtomKinds(List<AtomKind> all, int[] ofRow) {
    private static final List<TermParameter> SIZES =
            List.of(VanDerWaals.RADIUS, VanDerWaals.EPSILON, VanDerWaals.RADIUS_14, VanDerWaals.EPSILON_14);

    /** Collective. */
    static AtomKinds of(LocalAtoms atoms, TermTopology term, TypePairs typePairs) {
        Map<AtomKind, Integer> own = new LinkedHashMap<>();
        int[] ofRow = atoms.team().ranks().agree(() -> {
            int[] kinds = new int[atoms.home()];
            Arrays.setAll(kinds, row -> number(read(atoms, term, row, typePairs), own));
            return kinds;
        });
        Message message = new Message();
        own.keySet().forEach(kind -> kind.write(message));
        atoms.team().ranks().allGather(message);
        Map<AtomKind, Integer> all = new LinkedHashMap<>();
        while (message.hasNext()) {
            number(new AtomKind(message), all);
        }
        int[] renumbered =
                own.keySet().stream().mapToInt(kind -> number(kind, all)).toArray();
        Arrays.setAll(ofRow, row -> renumbered[ofRow[row]]);
        return new AtomKinds(new ArrayList<>(all.keySet()), ofRow);
    }

    private static int number(AtomKind kind, Map<AtomKind, Integer> known) {
        Integer number = known.putIfAbsent(kind, known.size());
        return number == null ? known.size() - 1 : number;
    }

    private static AtomKind read(LocalAtoms atoms, TermTopology term, int row, TypePairs typePairs) {
        int atom = atoms.atom(row);
        double type = term.value(VanDerWaals.TYPE, atom, 0);
        if (!TypePairs.isType(type)) {
            throw fault(atoms, row, "has the van der Waals type " + type + ", which is not a whole number");
        }
        double[] sizes = new double[SIZES.size()];
        for (int i = 0; i < sizes.length; i++) {
            double given = term.value(SIZES.get(i), atom, 0);
            sizes[i] = Double.isNaN(given) && i >= 2 ? sizes[i - 2] : given;
            if (!TypePairs.isSize(sizes[i])) {
                String what = "van der Waals " + SIZES.get(i).name();
                String fault = Double.isNaN(given) ? "no " + what : "the " + what + " " + given + ", which is no size";
                throw fault(atoms, row, "(type " + (int) type + ") has " + fault);
            }
        }
        double reduction = term.value(VanDerWaals.REDUCTION, atom, 0);
        if (reduction != 0
                && reduction != 1
                && term.named().start(atom) == term.named().end(atom)) {
            throw fault(atoms, row, "has a van der Waals reduction, but no parent to move its site towards");
        }
        checkPairs(atoms, atoms.links(term), row);
        return new AtomKind(
                sizes,
                term.value(VanDerWaals.EPSILON_FACTOR, atom, 0),
                typePairs.relevant((int) type),
                term.value(VanDerWaals.ALCHEMICAL, atom, 0) != 0);
    }

    private static void checkPairs(LocalAtoms atoms, PartnerLinks<TermPair> links, int row) {
        for (int link = links.start(row); link < links.end(row); link++) {
            for (double value : links.scales(row, link).values()) {
                if (!TypePairs.isSize(value)) {
                    throw fault(atoms, row, "is in a van der Waals pair whose distance or depth is " + value);
                }
            }
        }
    }

    private static InputException fault(LocalAtoms atoms, int row, String fault) {
        return atoms.source().error(atoms.indices()[row], fault);
    }
}
