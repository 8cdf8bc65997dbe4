package org.ankh.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ankh.comm.Communicator;
import org.ankh.model.Threads;

/** Ranks as threads of this process. One such rank is the serial case; thousands serve the scaling projection. */
public final class LocalCommunicator implements Communicator {
    private static final long STACK_BYTES = 1 << 20;

    private final int rank;
    private final List<List<Letter>> mailboxes;

    private LocalCommunicator(int rank, List<List<Letter>> mailboxes) {
        this.rank = rank;
        this.mailboxes = mailboxes;
    }

    /** The only rank of a job. */
    public static Communicator single() {
        return new LocalCommunicator(0, List.of(new ArrayList<>()));
    }

    /** Runs a job on its own thread for each rank and returns the results by rank. The first failure ends them all. */
    public static <T> List<T> run(int size, Function<Communicator, T> job) {
        List<List<Letter>> mailboxes = new ArrayList<>();
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(size);
        AtomicReference<Throwable> failure = new AtomicReference<>();
        List<Thread> threads = new ArrayList<>();
        for (int r = 0; r < size; r++) {
            mailboxes.add(new ArrayList<>());
            Communicator own = new LocalCommunicator(r, mailboxes);
            Thread thread = new Thread(null, () -> results.set(own.rank(), job.apply(own)), "rank-" + r, STACK_BYTES);
            thread.setUncaughtExceptionHandler((ignored, problem) -> {
                if (failure.compareAndSet(null, problem)) {
                    synchronized (threads) {
                        threads.forEach(Thread::interrupt);
                    }
                }
            });
            threads.add(thread);
        }
        synchronized (threads) {
            threads.forEach(Thread::start);
        }
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException interrupted) {
            threads.forEach(Thread::interrupt);
            throw cancelled();
        }
        Threads.rethrow(failure.get());
        return IntStream.range(0, size).mapToObj(results::get).toList();
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return mailboxes.size();
    }

    @Override
    public void send(int to, int tag, double[] values, int count) {
        Letter letter = new Letter(rank, tag, Arrays.copyOf(values, count));
        List<Letter> mailbox = mailboxes.get(to);
        synchronized (mailbox) {
            mailbox.add(letter);
            mailbox.notifyAll();
        }
    }

    @Override
    public int probe(int from, int tag) {
        return await(from, tag, false).length;
    }

    @Override
    public void receive(int from, int tag, double[] values, int count) {
        System.arraycopy(await(from, tag, true), 0, values, 0, count);
    }

    private double[] await(int from, int tag, boolean take) {
        List<Letter> mailbox = mailboxes.get(rank);
        synchronized (mailbox) {
            while (true) {
                for (Iterator<Letter> letters = mailbox.iterator(); letters.hasNext(); ) {
                    Letter letter = letters.next();
                    if (letter.from == from && letter.tag == tag) {
                        if (take) {
                            letters.remove();
                        }
                        return letter.values;
                    }
                }
                try {
                    mailbox.wait();
                } catch (InterruptedException interrupted) {
                    throw cancelled();
                }
            }
        }
    }

    private static CancellationException cancelled() {
        Thread.currentThread().interrupt();
        return new CancellationException("the job was interrupted");
    }

    private record Letter(int from, int tag, double[] values) {}
}
