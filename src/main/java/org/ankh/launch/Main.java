package org.ankh.launch;

import org.ankh.cli.Commands;
import org.ankh.cli.Placement;

/** The jar's entry point, for the user's command and for each rank that MPJ Express starts. */
public final class Main {
    private static final Launcher LAUNCHER = new Launcher(Main.class, Commands::run, Placement::of);

    private Main() {}

    public static void main(String[] arguments) {
        LAUNCHER.enter(arguments);
    }
}
