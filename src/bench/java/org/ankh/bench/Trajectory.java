package org.ankh.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Frames of a system in one Tinker archive.
 *
 * @param last the name of a system that consists of the last frame
 */
record Trajectory(Path file, int frames, String last) {
    private static final int DISTINCT_FRAMES = 8;

    /** In Å: about the way of a hydrogen atom in 1 fs. */
    private static final double DISPLACEMENT = 0.02;

    /** Writes frames, and the last again as a system with the same key. */
    static Trajectory of(Bench bench, String system, String name, List<String> frames) {
        String last = system + "-" + name;
        bench.derive(last, system, frames.get(frames.size() - 1));
        Path file = Command.write(bench.scratch().resolve(last + ".arc"), String.join("", frames));
        return new Trajectory(file, frames.size(), last);
    }

    /** Frames whose atoms are displaced at random from those of a system. */
    static Trajectory shaken(Bench bench, String system, int frames) {
        List<String> lines = Command.read(bench.input(system, ".xyz")).lines().toList();
        List<String> distinct = IntStream.range(0, DISTINCT_FRAMES)
                .mapToObj(seed -> shake(lines, new Random(seed)))
                .toList();
        List<String> all = IntStream.range(0, frames)
                .mapToObj(frame -> distinct.get(frame % DISTINCT_FRAMES))
                .toList();
        return of(bench, system, "shaken", all);
    }

    private static String shake(List<String> lines, Random random) {
        StringBuilder frame = new StringBuilder(lines.get(0)).append('\n');
        for (String line : lines.subList(1, lines.size())) {
            String[] words = line.strip().split("\\s+");
            boolean atom = words.length > 4 && !words[0].contains(".");
            for (int axis = 2; atom && axis < 5; axis++) {
                double moved = Double.parseDouble(words[axis]) + DISPLACEMENT * (2 * random.nextDouble() - 1);
                words[axis] = String.format(Locale.ROOT, "%11.6f", moved);
            }
            frame.append(String.join("   ", words)).append('\n');
        }
        return frame.toString();
    }
}
