package org.ankh.launch;

import org.ankh.cli.Commands;

/**
 * Prints a shell function that tells whether an argument adds little work to a job. {@code mpi-launch/ankh} chooses
 * the JVM's flags before it can ask the parser, so it runs this class once after each build and keeps the function.
 */
final class LightArguments {
    private LightArguments() {}

    public static void main(String[] arguments) {
        String patterns = String.join(" | ", Commands.lightArguments());
        System.out.println("is_light() { case $1 in " + patterns + ") ;; *) false ;; esac; }");
    }
}
