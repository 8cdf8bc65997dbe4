package org.ankh.engine;

import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;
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

/**
 * What a rank's probes need from the owners of the leaves: the far potential at the nodes of their own leaves, and the
 * sites of the near ones.
 */
final class ProbeSurroundings {
    private final ProbeLeaves probes;
    private final Shape shape;
    private final int moments;

    /** The probes' leaves in their order, and then the other near leaves. */
    private final KeyIndex wanted = new KeyIndex();

    private final double[] locals;

    /** For each wanted leaf the array that holds its sites, where they start, and their number. */
    private final double[][] packed;

    private final int[] starts;
    private final int[] counts;

    /** Collective. The owners have {@code cube} values of the potential for each of their leaves. */
    ProbeSurroundings(Ranks ranks, Domain domain, Shape shape, ProbeLeaves probes, double[] ownLocals, int cube) {
        this.probes = probes;
        this.shape = shape;
        moments = domain.moments().columns();
        listLeaves();
        locals = new double[Math.multiplyExact(probes.size(), cube)];
        packed = new double[wanted.size()][];
        starts = new int[wanted.size()];
        counts = new int[wanted.size()];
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
                int count = reply.extend(1);
                int sites = 0;
                for (int row = leaves.starts()[leaf]; row < leaves.starts()[leaf + 1]; row++) {
                    sites += putSite(domain, row, reply) ? 1 : 0;
                }
                reply.values()[count] = sites;
            }
        }
        return reply;
    }

    /** Leaves out a site without moments, and says whether it has any. */
    private boolean putSite(Domain domain, int row, Message reply) {
        boolean acts = false;
        for (int c = 0; c < moments; c++) {
            acts |= domain.moments().column(c)[row] != 0;
        }
        for (int c = 0; acts && c < 3 + moments; c++) {
            reply.put((c < 3 ? domain.offsets().column(c) : domain.moments().column(c - 3))[row]);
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
            packed[leaf] = reply;
            counts[leaf] = (int) reply[at++];
            starts[leaf] = at;
            at += counts[leaf] * (3 + moments);
        }
    }

    /** By leaf of the probes. */
    double[] locals() {
        return locals;
    }

    /** Adds the near field to the sorted results of one leaf's probes. */
    void addNear(int leaf, Lattice edges, ProbeField field, Table results) {
        int side = 2 * shape.reach() + 1;
        Vec shift = new Vec();
        field.clear();
        for (int offset = 0; offset < side * side * side; offset++) {
            long key = neighbour(leaf, offset);
            int other = key == Grid.OUTSIDE ? KeyIndex.ABSENT : wanted.find(key);
            if (other != KeyIndex.ABSENT && counts[other] > 0) {
                int u = step(offset, 0);
                int v = step(offset, 1);
                int w = step(offset, 2);
                shift.set(edges.cartesian(0, u, v, w), edges.cartesian(1, u, v, w), edges.cartesian(2, u, v, w));
                field.addSites(packed[other], starts[other], counts[other], moments, shift);
            }
        }
        field.sum(probes.offsets(), probes.starts()[leaf], probes.starts()[leaf + 1], results);
    }
}
