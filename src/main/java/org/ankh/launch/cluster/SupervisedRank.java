package org.ankh.launch.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import org.ankh.comm.Communicator;
import org.ankh.comm.MpjWorld;
import org.ankh.comm.Threads;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.RankArguments;
import org.ankh.launch.process.RankProgram;
import org.ankh.model.ComputationException;
import org.ankh.report.OutputFile;

/**
 * A rank of a job with {@code --hosts}. Its output and its fate go to its agent, since MPJ merges the two streams,
 * drops empty lines and stops at one that ends in EXIT. It exits only when dismissed: leaving earlier would make the
 * other ranks fail too, and hide the cause.
 */
public final class SupervisedRank {
    private final RankArguments arguments;
    private final int rank;
    private final ControlChannel agent;

    public SupervisedRank(RankArguments arguments) {
        this.arguments = arguments;
        this.rank = arguments.rank();
        try {
            agent = ControlChannel.over(
                    SocketChannel.open(UnixDomainSocketAddress.of(System.getenv(Agent.SOCKET_VARIABLE))));
        } catch (IOException agentGone) {
            throw new UncheckedIOException(agentGone);
        }
    }

    public void run(RankProgram program) {
        Exit.onUncaught(problem -> {
            Failure failure = Failure.of(problem);
            agent.send(Kind.FAILED, rank, failure.status(), failure.message());
        });
        agent.send(Kind.STARTED, rank, ProcessHandle.current().pid());
        Threads.start("dismissal", this::awaitDismissal);
        Communicator communicator = join();
        agent.send(Kind.JOINED, rank);
        OutputFile.announceTemporaries(file -> agent.send(Kind.TEMPORARY, file.toAbsolutePath()));
        System.setOut(agent.stream(Kind.OUT));
        System.setErr(agent.stream(Kind.ERR));
        int status = program.run(arguments.undisguised(), communicator, arguments.localRanks(), System.out, System.err);
        System.out.flush();
        System.err.flush();
        agent.send(Kind.DONE, rank, status);
        Threads.parkForEver();
    }

    private Communicator join() {
        String starter = String.valueOf(System.getenv(Agent.STARTER_VARIABLE));
        try {
            return MpjWorld.join(arguments.meetingAt(starter).mpj(), () -> agent.send(Kind.DISCONNECTED, rank));
        } catch (RuntimeException problem) {
            throw new ComputationException("cannot meet the other ranks through MPJ's starter at " + starter
                    + "; is a firewall in the way? (" + Failure.of(problem).message() + ")");
        }
    }

    private void awaitDismissal() {
        try {
            agent.listen(note -> {});
        } finally {
            System.exit(0);
        }
    }
}
