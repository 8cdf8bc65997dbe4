package org.ankh.engine;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.ankh.domain.Domain;
import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Leaves;
import org.ankh.domain.ProbeLeaves;
import org.ankh.domain.Shape;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.ankh.near.ProbeField;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;
import org.jspecify.annotations.Nullable;

/**
 * Fetches what a rank's probes need from the ranks that own the leaves: the far potential at the nodes of the leaves
 * that hold the probes, and the sites of the leaves around those. {@link ProbeCalculation} makes one for each call.
 */
final class ProbeSurroundings {
    private final ProbeLeaves probes;
    private final Shape shape;
    private final int moments;

    /** The leaves that hold probes, in their order, and then the other leaves that are near those. */
    private final KeyIndex wanted = new KeyIndex();

    private final double[] locals;

    /** The sites of each wanted leaf, unless it is empty. */
    private final @Nullable PackedSites[] packed;

    /** By this rank's sorted rows: the moments of its sites, and the positions as the caller gave them. */
    private final Table ownMoments = new Table();

    private final Table ownPositions;

    /**
     * The sites of one leaf as they arrived: for each its offset from the leaf's centre and its moments, and after all
     * those for each its position as the caller gave it.
     */
    record PackedSites(double[] values, int start, int count, int moments) {
        double offset(int site, int axis) {
            return values[start + site * (3 + moments) + axis];
        }

        double position(int site, int axis) {
            return values[start + count * (3 + moments) + 3 * site + axis];
        }

        void addTo(ProbeField field, Vec shift) {
            field.addSites(values, start, count, moments, shift);
        }

        /** One site, packed at another place. */
        double[] at(int site, double[] place) {
            double[] moved =
                    Arrays.copyOfRange(values, start + site * (3 + moments), start + (site + 1) * (3 + moments));
            System.arraycopy(place, 0, moved, 0, 3);
            return moved;
        }
    }

    /** For the sites at some positions, whose far field has just been run as far as the nodes. Collective. */
    ProbeSurroundings(Ranks ranks, FastSum sum, Table positions, ProbeLeaves probes, FarPass far) {
        this.probes = probes;
        Domain domain = sum.domain();
        double[] ownLocals = far.locals();
        int cube = far.cube();
        shape = sum.plan().shape();
        moments = domain.moments().columns();
        ownMoments.gather(
                domain.moments(),
                moments,
                IntStream.range(0, domain.moments().rows()).toArray());
        domain.load(positions, 3);
        ownPositions = domain.moments();
        listLeaves();
        locals = new double[Math.multiplyExact(probes.size(), cube)];
        packed = new PackedSites[wanted.size()];
        SparseExchange exchange = new SparseExchange(ranks);
        for (int leaf = 0; leaf < wanted.size(); leaf++) {
            Message question = exchange.to(domain.subdomain().partition().owner(wanted.key(leaf)));
            question.putLong(wanted.key(leaf));
            question.put(leaf);
            question.put(leaf < probes.size() ? cube : 0);
        }
        exchange.ask(questions -> questions.replaceAll((rank, question) -> answer(domain, ownLocals, question)))
                .forEach((rank, reply) -> read(reply.values(), reply.size(), cube));
    }

    private void listLeaves() {
        for (int leaf = 0; leaf < probes.size(); leaf++) {
            wanted.add(probes.key(leaf));
        }
        int side = 2 * shape.reach() + 1;
        for (int leaf = 0; leaf < probes.size(); leaf++) {
            for (int offset = 0; offset < side * side * side; offset++) {
                long key = neighbour(leaf, offset);
                if (key != Grid.OUTSIDE) {
                    wanted.add(key);
                }
            }
        }
    }

    private int step(int offset, int axis) {
        int side = 2 * shape.reach() + 1;
        return (axis == 0 ? offset / side / side : axis == 1 ? offset / side % side : offset % side) - shape.reach();
    }

    private long neighbour(int leaf, int offset) {
        return shape.grid().neighbour(probes.key(leaf), step(offset, 0), step(offset, 1), step(offset, 2));
    }

    private Message answer(Domain domain, double[] ownLocals, Message question) {
        Message reply = new Message();
        Leaves leaves = domain.subdomain().leaves();
        while (question.hasNext()) {
            int leaf = leaves.find(question.nextLong());
            int place = question.nextInt();
            int cube = question.nextInt();
            if (leaf != KeyIndex.ABSENT) {
                reply.put(place);
                reply.put(ownLocals, leaf * cube, cube);
                int[] rows = IntStream.range(leaves.starts()[leaf], leaves.starts()[leaf + 1])
                        .filter(this::hasMoments)
                        .toArray();
                reply.put(rows.length);
                for (int row : rows) {
                    reply.putRow(domain.offsets(), row);
                    reply.putRow(ownMoments, row);
                }
                for (int row : rows) {
                    reply.putRow(ownPositions, row);
                }
            }
        }
        return reply;
    }

    private boolean hasMoments(int row) {
        boolean acts = false;
        for (int c = 0; c < moments; c++) {
            acts |= ownMoments.column(c)[row] != 0;
        }
        return acts;
    }

    private void read(double[] reply, int size, int cube) {
        int at = 0;
        while (at < size) {
            int leaf = (int) reply[at++];
            if (leaf < probes.size()) {
                System.arraycopy(reply, at, locals, leaf * cube, cube);
                at += cube;
            }
            int count = (int) reply[at++];
            packed[leaf] = new PackedSites(reply, at, count, moments);
            at += count * (3 + moments + 3);
        }
    }

    /** By leaf of the probes. */
    double[] locals() {
        return locals;
    }

    /** Visits the sites of each leaf that is near one of the probes' leaves, with the way from its centre to theirs. */
    void forNearLeaves(int leaf, Lattice edges, BiConsumer<PackedSites, Vec> visitor) {
        int side = 2 * shape.reach() + 1;
        Vec shift = new Vec();
        for (int offset = 0; offset < side * side * side; offset++) {
            long key = neighbour(leaf, offset);
            int other = key == Grid.OUTSIDE ? KeyIndex.ABSENT : wanted.find(key);
            PackedSites sites = other == KeyIndex.ABSENT ? null : packed[other];
            if (sites != null) {
                int u = step(offset, 0);
                int v = step(offset, 1);
                int w = step(offset, 2);
                shift.set(edges.cartesian(0, u, v, w), edges.cartesian(1, u, v, w), edges.cartesian(2, u, v, w));
                visitor.accept(sites, shift);
            }
        }
    }
}
