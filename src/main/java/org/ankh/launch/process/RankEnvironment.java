package org.ankh.launch.process;

import java.util.OptionalInt;
import java.util.stream.Stream;

/** The environment variables by which ANKH's launcher, {@code mpirun} or {@code srun} tells a rank about its job. */
public final class RankEnvironment {
    /** From the launcher, over MPI: the library that carries the messages. */
    public static final String MPI_LIBRARY = "ANKH_MPI_LIBRARY";

    /** From the launcher, over TCP: its address, its ports for lifelines and for the port table, and its token. */
    public static final String LAUNCHER = "ANKH_TCP_LAUNCHER";

    /** From the launcher, over TCP: the host's name in the host file. */
    public static final String HOST = "ANKH_TCP_HOST";

    /** From the launcher, over TCP: the address at which the other ranks reach the host. */
    public static final String ADDRESS = "ANKH_TCP_ADDRESS";

    private RankEnvironment() {}

    /** Whether ANKH's launcher has started this process, and reads its {@link ControlMessage}s. */
    public static boolean isSupervised() {
        return System.getenv("ANKH_SUPERVISED") != null;
    }

    /** Whether this process is one of several ranks. The only task of an {@code srun} may still launch a job. */
    public static boolean isOneOfSeveral() {
        return size().orElse(System.getenv("PMIX_RANK") == null ? 1 : 2) > 1;
    }

    /** Under {@code mpirun}, Slurm's variables describe MPI's daemons and not the ranks, so they come last. */
    public static OptionalInt size() {
        return number("ANKH_TCP_RANKS", "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");
    }

    public static int rank() {
        return number("ANKH_TCP_RANK", "OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "SLURM_PROCID")
                .orElse(0);
    }

    public static int ranksOnHost() {
        return number(
                        "ANKH_TCP_LOCAL_RANKS",
                        "OMPI_COMM_WORLD_LOCAL_SIZE",
                        "MPI_LOCALNRANKS",
                        "SLURM_STEP_TASKS_PER_NODE")
                .orElse(1);
    }

    public static String host() {
        return System.getenv().getOrDefault(HOST, Installation.hostName().orElse("localhost"));
    }

    /** The first number in the first variable that is set. */
    private static OptionalInt number(String... variables) {
        return Stream.of(variables)
                .map(name -> System.getenv().getOrDefault(name, "").split("\\D", 2)[0])
                .filter(digits -> !digits.isEmpty())
                .mapToInt(Integer::parseInt)
                .findFirst();
    }
}
