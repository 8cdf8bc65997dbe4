package org.ankh.forcefield;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;
import org.ankh.model.Table;

/** Carries values between ghosts and the home atoms that they stand for, in one message for each neighbouring rank. */
final class Ghosts {
    private final LocalAtoms atoms;
    private final Homes homes;
    private final Ranks ranks;

    /** The home rows that each rank has ghosts of, and this rank's ghost rows by their home; in matching order. */
    private final SortedMap<Integer, Rows> lent = new TreeMap<>();

    private final SortedMap<Integer, Rows> borrowed = new TreeMap<>();
    private final Message own = new Message();
    private final Message foreign = new Message();
    private int connected;

    Ghosts(LocalAtoms atoms, Homes homes) {
        this.atoms = atoms;
        this.homes = homes;
        ranks = atoms.team().ranks();
        connected = atoms.home();
    }

    /** Finds the homes of the ghosts that were added since the last call, and subscribes to them. Collective. */
    void connect() {
        if (!ranks.any(connected < atoms.size())) {
            return;
        }
        Mail mail = new Mail();
        for (int row = connected; row < atoms.size(); row++) {
            mail.to(homes.keeper(number(row))).put((double) number(row));
        }
        mail.deliver(ranks).forEach((asker, numbers) -> {
            while (numbers.hasNext()) {
                mail.to(asker).put(homes.home((long) numbers.next()));
            }
        });
        SortedMap<Integer, Message> answers = mail.deliver(ranks);
        for (; connected < atoms.size(); connected++) {
            long number = number(connected);
            int home = Objects.requireNonNull(answers.get(homes.keeper(number))).nextInt();
            borrowed.computeIfAbsent(home, rank -> new Rows()).add(connected);
            mail.to(home).put((double) number);
        }
        mail.deliver(ranks).forEach((borrower, numbers) -> {
            Rows rows = lent.computeIfAbsent(borrower, rank -> new Rows());
            while (numbers.hasNext()) {
                long number = (long) numbers.next();
                rows.add(
                        atoms.find(atoms.tiling().tileOf(number), atoms.tiling().atom(number)));
            }
        });
    }

    private long number(int row) {
        return atoms.tiling().number(atoms.tile(row), atoms.atom(row));
    }

    /** Gives the ghosts the values of their home atoms. Collective. */
    void share(Table table) {
        atoms.reserve(table, table.columns());
        exchange(table, table.columns(), lent, borrowed, false);
    }

    /** Readies the ghosts' first columns for {@link #collect}. */
    void clear(Table table, int columns) {
        atoms.reserve(table, table.columns());
        for (int c = 0; c < columns; c++) {
            Arrays.fill(table.column(c), atoms.home(), atoms.size(), 0);
        }
    }

    /** Adds the ghosts' first columns to those of their home atoms. Collective. */
    void collect(Table table, int columns) {
        exchange(table, columns, borrowed, lent, true);
    }

    private void exchange(
            Table table, int columns, Map<Integer, Rows> sources, Map<Integer, Rows> targets, boolean add) {
        sources.forEach((rank, rows) -> {
            rows.pack(table, columns, rank == ranks.rank() ? own : foreign);
            if (rank != ranks.rank()) {
                ranks.send(rank, Tag.FORCE_FIELD, foreign);
            }
        });
        targets.forEach((rank, rows) -> {
            Message message = rank == ranks.rank() ? own : ranks.receive(rank, Tag.FORCE_FIELD, foreign);
            rows.unpack(message, table, columns, add);
        });
    }

    /** A growing list of rows. */
    private static final class Rows {
        private int[] rows = new int[16];
        private int size;

        void add(int row) {
            if (size == rows.length) {
                rows = Arrays.copyOf(rows, size + size / 2);
            }
            rows[size++] = row;
        }

        void pack(Table table, int columns, Message message) {
            message.clear().extend(columns * size);
            double[] values = message.values();
            for (int c = 0; c < columns; c++) {
                double[] column = table.column(c);
                for (int i = 0; i < size; i++) {
                    values[c * size + i] = column[rows[i]];
                }
            }
        }

        void unpack(Message message, Table table, int columns, boolean add) {
            double[] values = message.values();
            for (int c = 0; c < columns; c++) {
                double[] column = table.column(c);
                for (int i = 0; i < size; i++) {
                    column[rows[i]] = values[c * size + i] + (add ? column[rows[i]] : 0);
                }
            }
        }
    }
}
