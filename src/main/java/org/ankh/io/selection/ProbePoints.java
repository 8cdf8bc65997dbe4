package org.ankh.io.selection;

import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.ankh.io.text.Line;
import org.ankh.io.text.TextFile;
import org.ankh.model.InputException;

/**
 * One rank's share of the file of {@code --probes}, which has x, y and z of a point on each line.
 *
 * @param count the number of points in the file
 * @param numbers the index in the file of each of this rank's points, from 0
 * @param positions x, y, z of each of this rank's points, in Å
 */
public record ProbePoints(long count, long[] numbers, double[] positions) {
    /** The ranks take the points in blocks of this many, since neighbours in a file are mostly close in space. */
    private static final int TURN = 1024;

    /** Throws {@link InputException} for a bad file, on any rank. */
    public static ProbePoints read(Path path, int rank, int ranks) {
        LongStream.Builder numbers = LongStream.builder();
        DoubleStream.Builder positions = DoubleStream.builder();
        long count = 0;
        try (TextFile file = TextFile.open(path)) {
            while (file.advance()) {
                double[] point = point(file.line());
                if (point.length > 0 && count++ / TURN % ranks == rank) {
                    numbers.add(count - 1);
                    positions.add(point[0]).add(point[1]).add(point[2]);
                }
            }
        }
        if (count == 0) {
            throw new InputException(path + ": there is no probe; each line is a point, as x y z in Å");
        }
        return new ProbePoints(
                count, numbers.build().toArray(), positions.build().toArray());
    }

    /** The point on a line, or nothing for a comment. Commas or semicolons may separate the numbers. */
    private static double[] point(Line given) {
        String text = given.rest(0);
        int comment = text.indexOf('#');
        text = (comment < 0 ? text : text.substring(0, comment)).replace('"', ' ');
        Line line = given.part(text.indexOf(';') >= 0 ? text.replace(';', ' ') : text.replace(',', ' '));
        if (line.count() == 0) {
            return new double[0];
        }
        if (line.count() != 3) {
            throw line.error("a probe is x y z with decimal points, and this line has " + line.count() + " fields");
        }
        return new double[] {line.number(0, "x"), line.number(1, "y"), line.number(2, "z")};
    }
}
