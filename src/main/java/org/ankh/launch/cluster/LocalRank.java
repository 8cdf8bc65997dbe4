package org.ankh.launch.cluster;

import java.io.File;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ankh.comm.Threads;
import org.ankh.launch.cluster.ControlMessage.Kind;

/** An agent's hold on one rank of its host. The socket between them closes when either dies. */
final class LocalRank {
    private static final long KILL_MILLISECONDS = 1000;

    private final SocketChannel channel;
    private final Thread listener;
    private volatile Optional<ProcessHandle> process = Optional.empty();
    private volatile boolean dismissed;
    private String rank = "?";

    LocalRank(SocketChannel channel, Consumer<ControlMessage> relay) {
        this.channel = channel;
        listener = Threads.start("rank", () -> listen(relay));
    }

    private void listen(Consumer<ControlMessage> relay) {
        List<File> temporaries = new ArrayList<>();
        ControlChannel.over(channel).listen(note -> {
            if (note.kind() == Kind.TEMPORARY) {
                temporaries.add(new File(note.text(0)));
                return;
            }
            if (note.kind() == Kind.STARTED) {
                rank = note.text(0);
                process = ProcessHandle.of(note.number(1));
            }
            relay.accept(note);
        });
        temporaries.forEach(File::delete);
        if (!dismissed) {
            relay.accept(ControlMessage.of(Kind.DIED, rank));
        }
    }

    /** Asks the rank to exit, which lets it delete its unfinished files. */
    void dismiss() {
        dismissed = true;
        try {
            channel.shutdownOutput();
        } catch (IOException gone) {
            process.ifPresent(ProcessHandle::destroy);
        }
    }

    void killAfter(long milliseconds) {
        Threads.join(listener, milliseconds);
        if (listener.isAlive()) {
            process.ifPresent(ProcessHandle::destroyForcibly);
            Threads.join(listener, KILL_MILLISECONDS);
        }
    }
}
