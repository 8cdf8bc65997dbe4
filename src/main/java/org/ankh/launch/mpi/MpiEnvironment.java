package org.ankh.launch.mpi;

import java.util.OptionalInt;
import java.util.stream.Stream;

/** What {@code mpirun}, {@code srun} and our launcher tell the processes that they start. */
public final class MpiEnvironment {
    /** Set by our launcher alone: the library that carries the messages. */
    static final String LIBRARY = "ANKH_MPI_LIBRARY";

    private MpiEnvironment() {}

    /** Whether this process is one of a job's ranks already. A shell that {@code srun} started alone is not. */
    public static boolean isRank() {
        return supervised() || size().orElse(System.getenv("PMIX_RANK") == null ? 1 : 2) > 1;
    }

    static boolean supervised() {
        return System.getenv(LIBRARY) != null;
    }

    /** Under {@code mpirun}, Slurm's variables describe its daemons, so they come last. */
    static OptionalInt size() {
        return number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");
    }

    static int rank() {
        return number("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "SLURM_PROCID")
                .orElse(0);
    }

    static int ranksOnHost() {
        return number("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_TASKS_PER_NODE")
                .orElse(1);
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
