package org.ankh.launch;

import java.util.concurrent.atomic.AtomicBoolean;
import org.ankh.comm.Communicator;
import org.ankh.comm.MpjWorld;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.RankArguments;
import org.ankh.launch.process.RankProgram;

/** A rank under plain {@code mpjrun}. Nothing supervises it, so it ends by itself when it fails or loses another. */
final class PlainRank {
    private PlainRank() {}

    static void run(RankProgram program, RankArguments arguments) {
        String place = "rank " + arguments.rank();
        Exit.onUncaught(problem -> Exit.with(Failure.of(problem).at(place)));
        AtomicBoolean leaving = new AtomicBoolean();
        Communicator communicator = MpjWorld.join(arguments.mpj(), () -> {
            if (!leaving.get()) {
                Exit.with(new Failure("another rank has gone").at(place));
            }
        });
        int status = program.run(arguments.user(), communicator, arguments.localRanks(), System.out, System.err);
        leaving.set(true);
        MpjWorld.leave();
        Exit.with(status);
    }
}
