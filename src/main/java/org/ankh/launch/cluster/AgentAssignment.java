package org.ankh.launch.cluster;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What an agent needs to start its part of a job.
 *
 * @param job a random number that tells this job's pulses from stray datagrams
 * @param host the index of the agent's host
 * @param ranks how many ranks run there
 * @param starter the launcher's address, as seen from there
 * @param agents where each host's agent takes pulses
 * @param flags the launcher's JVM flags, which the ranks inherit
 */
record AgentAssignment(
        long job, int host, int ranks, String starter, List<InetSocketAddress> agents, List<String> flags) {
    private static final int FIRST_FLAG = 5;

    static AgentAssignment from(ControlMessage note) {
        List<InetSocketAddress> agents = Arrays.stream(note.text(4).split(","))
                .map(agent -> agent.split("@", 2))
                .map(parts -> new InetSocketAddress(parts[0], Integer.parseInt(parts[1])))
                .toList();
        List<String> flags = note.fields().subList(FIRST_FLAG, note.fields().size());
        return new AgentAssignment(
                Long.parseLong(note.text(0)), note.number(1), note.number(2), note.text(3), agents, flags);
    }

    ControlMessage note() {
        String addresses = agents.stream()
                .map(agent -> agent.getAddress().getHostAddress() + "@" + agent.getPort())
                .collect(Collectors.joining(","));
        List<Object> fields = new ArrayList<>(List.of(job, host, ranks, starter, addresses));
        fields.addAll(flags);
        return ControlMessage.of(ControlMessage.Kind.START, fields.toArray());
    }

    /** The flags for each rank's JVM. The ranks of a host share its cores and the launcher's part of its memory. */
    List<String> rankFlags(int cores) {
        String share = "-XX:MaxRAMPercentage=";
        List<String> result = new ArrayList<>();
        result.add("--add-modules=jdk.incubator.vector");
        result.add("-XX:ParallelGCThreads=" + Math.max(1, cores / ranks));
        for (String flag : flags) {
            result.add(
                    flag.startsWith(share) ? share + Double.parseDouble(flag.substring(share.length())) / ranks : flag);
        }
        return result;
    }
}
