package org.ankh.launch.job;

import java.util.List;
import org.ankh.launch.process.LaunchSettings;
import org.ankh.model.InputException;

/** Refuses a number of ranks that cannot fit. It is asked before any thread or process is started. */
public final class RankLimits {
    /** The heap that the planner asks for even on a rank without atoms. */
    private static final long LEAST_HEAP_BYTES = 20_000_000;

    /** The memory of a JVM that computes a small system. {@code mpi-launch/ankh} holds each host to it as well. */
    private static final long LEAST_JVM_MEBIBYTES = 100;

    /** More than any node has hardware threads. It stands in for the memory of a host that is not this machine. */
    private static final int MOST_PER_HOST = 1024;

    /** In a job of PBS, LSF, Grid Engine, OAR or Flux, {@code mpirun} finds the nodes by itself. */
    private static final List<String> BATCH_VARIABLES =
            List.of("PBS_NODEFILE", "LSB_JOBID", "PE_HOSTFILE", "OAR_NODEFILE", "FLUX_URI");

    /** Those of "mpirun -n 4". A longer {@code mpi.run} may name hosts of its own. */
    private static final int PLAIN_MPIRUN_WORDS = 3;

    private RankLimits() {}

    /** For ranks that are threads of this JVM. */
    public static void checkThreads(int ranks) {
        long heap = Runtime.getRuntime().maxMemory();
        if (ranks > heap / LEAST_HEAP_BYTES) {
            throw new InputException(ranks + " ranks do not fit: each needs " + LEAST_HEAP_BYTES / 1_000_000
                    + " MB of the " + heap / 1_000_000 + " MB of heap; use at most " + heap / LEAST_HEAP_BYTES
                    + " ranks, or raise the heap with ANKH_JAVA_OPTS=-Xmx...");
        }
    }

    /** For ranks with a JVM each. Without hosts, {@code mpirun} places them. */
    static void checkProcesses(List<Host> hosts, int ranks) {
        String slurmNodes = System.getenv().getOrDefault("SLURM_JOB_NUM_NODES", "");
        if (!hosts.isEmpty()) {
            for (int host = 0; host < hosts.size(); host++) {
                check(
                        Host.share(ranks, hosts.size(), host),
                        hosts.get(host).isLocal(),
                        hosts.get(host).toString());
            }
        } else if (slurmNodes.matches("[1-9]\\d{0,8}")) {
            check(Host.share(ranks, Integer.parseInt(slurmNodes), 0), false, "a node of this Slurm job");
        } else if (BATCH_VARIABLES.stream().noneMatch(System.getenv()::containsKey)
                && new LaunchSettings().mpirun(1, "").size() <= PLAIN_MPIRUN_WORDS) {
            check(ranks, true, "this machine");
        }
    }

    private static void check(int ranks, boolean local, String place) {
        long memory = local ? Long.getLong("ankh.memory", Long.MAX_VALUE) : Long.MAX_VALUE;
        long most = Math.min(MOST_PER_HOST, memory / LEAST_JVM_MEBIBYTES);
        if (ranks > most) {
            throw new InputException(ranks + " ranks do not fit on " + place + ", which has room for at most " + most
                    + " JVMs; use more hosts, or fewer ranks with more --threads");
        }
    }
}
