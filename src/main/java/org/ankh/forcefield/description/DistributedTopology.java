package org.ankh.forcefield.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.SparseExchange;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The force field that a caller has described with arrays, spread over the ranks so that none holds more than a share.
 * Each rank stores the rows of one range of the indices. A rank that is to compute some atoms fetches their rows, and
 * then those of their bonded surroundings as far as any scale factor reaches.
 */
public final class DistributedTopology implements AtomSource, AtomStorage, AtomReporter {
    private final Ranks ranks;
    private final AtomRows kept;
    private final IndexMap rows = new IndexMap();
    private final long atoms;
    private final long indexLimit;
    private final ArrayRecipe recipe;
    private boolean described;

    /** Sends each atom of this rank's description to the rank that is to store it. Collective. */
    public DistributedTopology(Ranks ranks, Description description) {
        this.ranks = ranks;
        int fingerprint = description.terms().stream()
                .mapToInt(TermConstants::fingerprint)
                .sum();
        double[] order = {
            description.uses(PermanentMoments.QUADRUPOLE) ? 2 : description.uses(PermanentMoments.DIPOLE) ? 1 : 0
        };
        double[] polarizable = {description.uses(PolarizationModel.POLARIZABILITY) ? 1 : 0};
        double[] lastIndex = {
            (double) Arrays.stream(description.indices()).max().orElse(-1)
        };
        double[] fingerprints = {fingerprint, -(double) fingerprint};
        Reduction largest = new Reduction();
        List.of(order, polarizable, lastIndex, fingerprints).forEach(largest::max);
        largest.complete(ranks);
        if (fingerprints[0] != -fingerprints[1]) {
            throw new InputException(
                    "the ranks' force fields differ in their terms, or in a term's settings or tables");
        }
        recipe = new ArrayRecipe(
                Moments.values()[(int) order[0]], polarizable[0] > 0, description.factors(), description.terms());
        kept = new AtomRows(recipe.columns(), recipe.linkColumns(), 0);
        indexLimit = (long) lastIndex[0] + 1;
        keepAtoms(description);
        keepLinks(description);
        atoms = (long) ranks.sum(kept.count());
    }

    @Override
    public int storingRank(long index) {
        return AtomSource.storingRank(index, indexLimit, ranks.size());
    }

    @Override
    public int row(long index) {
        return rows.get(index);
    }

    /** The message to the rank that stores an atom, or null if that rank has the same description and needs none. */
    private @Nullable Message toStoringRank(SparseExchange exchange, Description description, long index) {
        return description.whole() && storingRank(index) != ranks.rank() ? null : exchange.to(storingRank(index));
    }

    private void keepAtoms(Description description) {
        List<TermParameter> parameters = new ArrayList<>();
        List<double[]> arrays = new ArrayList<>();
        for (int part = 0; part < recipe.parts(); part++) {
            for (TermParameter parameter : recipe.layout(part).parameters()) {
                parameters.add(parameter);
                arrays.add(description.array(recipe.term(part), parameter));
            }
        }
        SparseExchange exchange = new SparseExchange(ranks);
        for (int row = 0; row < description.indices().length; row++) {
            Message message = toStoringRank(exchange, description, description.indices()[row]);
            if (message != null) {
                message.put((double) description.indices()[row]);
                putRow(parameters, arrays, row, message);
            }
        }
        String problem = null;
        for (Message message : exchange.deliver().values()) {
            while (message.hasNext()) {
                long index = (long) message.next();
                int row = kept.add(message);
                problem =
                        rows.putIfAbsent(index, row) == IndexMap.ABSENT ? problem : name(index) + " is described twice";
            }
        }
        ranks.refuse(problem);
    }

    private static void putRow(List<TermParameter> parameters, List<double[]> arrays, int row, Message message) {
        for (int i = 0; i < arrays.size(); i++) {
            int width = parameters.get(i).width();
            if (arrays.get(i).length > 0) {
                message.put(arrays.get(i), width * row, width);
            } else {
                int at = message.extend(width);
                Arrays.fill(message.values(), at, at + width, parameters.get(i).fallback());
            }
        }
    }

    private void keepLinks(Description description) {
        SparseExchange exchange = new SparseExchange(ranks);
        long[] bonds = description.bonds();
        double[] values = new double[recipe.linkColumns()];
        values[0] = ArrayRecipe.BOND;
        for (int at = 0; at < bonds.length; at += 2) {
            sendLink(exchange, description, bonds[at], bonds[at + 1], values);
        }
        for (int part = 0; part < recipe.parts(); part++) {
            Optional<TermParameter> listed = recipe.pairs(part);
            double[] pairs = listed.isEmpty() ? new double[0] : description.array(recipe.term(part), listed.get());
            int length = listed.map(TermParameter::rowLength).orElse(1);
            values[0] = part;
            for (int at = 0; at < pairs.length; at += length) {
                System.arraycopy(pairs, at + 2, values, 1, length - 2);
                sendLink(exchange, description, (long) pairs[at], (long) pairs[at + 1], values);
            }
        }
        Message links = new Message();
        exchange.deliver().values().forEach(message -> links.put(message.values(), 0, message.size()));
        String problem = null;
        for (int at = 0; at < links.size() && problem == null; at += 2 + values.length) {
            long index = (long) links.values()[at];
            int row = row(index);
            links.values()[at] = row;
            problem =
                    row != IndexMap.ABSENT ? null : AtomSource.unknown(index) + ", which a bond or a scaled pair names";
        }
        ranks.refuse(problem);
        kept.linkAll(links);
    }

    /** Sends a link to the ranks that store its two atoms. */
    private void sendLink(SparseExchange exchange, Description description, long first, long second, double[] values) {
        for (int end = 0; end < 2; end++) {
            Message message = toStoringRank(exchange, description, end == 0 ? first : second);
            if (message != null) {
                message.put((double) (end == 0 ? first : second));
                message.put((double) (end == 0 ? second : first));
                message.put(values, 0, values.length);
            }
        }
    }

    @Override
    public long atoms() {
        return atoms;
    }

    @Override
    public long indexLimit() {
        return indexLimit;
    }

    @Override
    public InputException error(long index, String cause) {
        return new InputException(name(index) + " " + cause);
    }

    @Override
    public void warn(long index, String cause) {
        if (!described) {
            LoggerFactory.getLogger(DistributedTopology.class).warn("{} {}", name(index), cause);
        }
    }

    @Override
    public String name(long index) {
        return "the atom with index " + index;
    }

    @Override
    public RankTopology describe(Cell cell, long[] indices, Table positions) {
        Table places = keepPositions(indices, positions);
        RankTopology fragment = new StoredAtoms(ranks, this, kept, recipe, cell, places, new SystemFacts(ranks))
                .describe(indices, this);
        described = true;
        return fragment;
    }

    /**
     * Sends the positions to the ranks that store the atoms, since the image that a bond joins follows from where the
     * atoms are now.
     */
    private Table keepPositions(long[] indices, Table positions) {
        SparseExchange exchange = new SparseExchange(ranks);
        for (int row = 0; row < indices.length; row++) {
            Message message = exchange.to(storingRank(indices[row]));
            message.put((double) indices[row]);
            message.putRow(positions, row);
        }
        // The last row takes the atoms that are not described, which are refused later.
        Table places = new Table(3, kept.count() + 1);
        for (Message message : exchange.deliver().values()) {
            while (message.hasNext()) {
                int row = row((long) message.next());
                message.nextRow(places, row == IndexMap.ABSENT ? kept.count() : row);
            }
        }
        return places;
    }
}
