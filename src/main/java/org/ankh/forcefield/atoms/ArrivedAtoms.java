package org.ankh.forcefield.atoms;

import java.util.Map;
import org.ankh.model.Table;
import org.ankh.parallel.Message;

/** Atoms that other ranks have sent, each as its index and its position, with the rank that each came from. */
record ArrivedAtoms(long[] indices, Table positions, int[] senders) {
    private static final int VALUES = 4;

    /** Appends an atom to a message. */
    static void put(Message message, long index, Table positions, int row) {
        message.put((double) index);
        message.putRow(positions, row);
    }

    static ArrivedAtoms of(Map<Integer, Message> bySender) {
        int count = 0;
        for (Message message : bySender.values()) {
            count += message.size() / VALUES;
        }
        ArrivedAtoms atoms = new ArrivedAtoms(new long[count], new Table(3, count), new int[count]);
        int row = 0;
        for (Map.Entry<Integer, Message> from : bySender.entrySet()) {
            for (Message message = from.getValue(); message.hasNext(); row++) {
                atoms.senders[row] = from.getKey();
                atoms.indices[row] = (long) message.next();
                message.nextRow(atoms.positions, row);
            }
        }
        return atoms;
    }
}
