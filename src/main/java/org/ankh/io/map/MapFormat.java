package org.ankh.io.map;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.ankh.model.InputException;
import org.ankh.model.MapGrid;

/** Writes a potential on a grid in the text formats that molecular viewers open, for {@code PotentialMap}. */
public enum MapFormat {
    /** OpenDX. Several viewers read only the diagonal of the step vectors, so the grid must run along x, y and z. */
    OPEN_DX {
        @Override
        String header(MapGrid grid, String title) {
            String counts = grid.counts()[0] + " " + grid.counts()[1] + " " + grid.counts()[2];
            StringBuilder text = new StringBuilder("# " + title + "\nobject 1 class gridpositions counts " + counts);
            text.append("\norigin").append(vector(grid, -1, 1));
            for (int index = 0; index < 3; index++) {
                text.append("delta").append(vector(grid, index, 1));
            }
            return text + "object 2 class gridconnections counts " + counts
                    + "\nobject 3 class array type double rank 0 items " + grid.size() + " data follows\n";
        }

        @Override
        boolean endsLine(MapGrid grid, int point) {
            return point % 3 == 2 || point == grid.size() - 1;
        }

        @Override
        String footer() {
            return """
                    attribute "dep" string "positions"
                    object "regular positions regular connections" class field
                    component "positions" value 1
                    component "connections" value 2
                    component "data" value 3
                    """;
        }
    },

    /** Gaussian's cube, with lengths in bohr. Its list of atoms has one ghost atom, as some readers need one. */
    CUBE {
        @Override
        String header(MapGrid grid, String title) {
            StringBuilder text = new StringBuilder(title + "\nOUTER LOOP: X, MIDDLE LOOP: Y, INNER LOOP: Z\n");
            text.append("    1").append(vector(grid, -1, 1 / BOHR));
            for (int index = 0; index < 3; index++) {
                text.append(String.format(Locale.ROOT, "%5d", grid.counts()[index]));
                text.append(vector(grid, index, 1 / BOHR));
            }
            return text + "    0    0.000000" + vector(grid, -1, 1 / BOHR);
        }

        @Override
        boolean endsLine(MapGrid grid, int point) {
            int along = point % grid.counts()[2];
            return along % 6 == 5 || along == grid.counts()[2] - 1;
        }

        @Override
        String footer() {
            return "";
        }
    };

    /** In Å. */
    private static final double BOHR = 0.529177210903;

    /** The columns of a value: a space, a sign and d.ddddddE+dd. */
    private static final int WIDTH = 14;

    private static final int BUFFER = 1 << 16;
    private static final int LEAST_EXPONENT = -30;
    private static final double[] POWERS = new double[2 * -LEAST_EXPONENT];

    static {
        Arrays.setAll(POWERS, i -> Double.parseDouble("1e" + (i + LEAST_EXPONENT)));
    }

    /** Receives the file's bytes, piece by piece. */
    @FunctionalInterface
    public interface Sink<E extends Exception> {
        void write(byte[] bytes, int count) throws E;
    }

    /** The format that a file's extension names. Throws {@link InputException} for an unknown one. */
    public static MapFormat of(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        if (name.endsWith(".dx")) {
            return OPEN_DX;
        }
        if (name.endsWith(".cube") || name.endsWith(".cub")) {
            return CUBE;
        }
        throw new InputException(file + ": a map's name must end in .dx for OpenDX, or in .cube for a Gaussian cube");
    }

    abstract String header(MapGrid grid, String title);

    abstract boolean endsLine(MapGrid grid, int point);

    abstract String footer();

    /** Writes the values times a scale, with seven digits. */
    public <E extends Exception> void write(MapGrid grid, double[] values, double scale, String title, Sink<E> sink)
            throws E {
        byte[] header = header(grid, title).getBytes(StandardCharsets.US_ASCII);
        sink.write(header, header.length);
        byte[] buffer = new byte[BUFFER];
        int at = 0;
        for (int point = 0; point < values.length; point++) {
            put(scale * values[point], buffer, at);
            at += WIDTH;
            if (endsLine(grid, point)) {
                buffer[at++] = '\n';
            }
            if (at > BUFFER - 2 * WIDTH || point == values.length - 1) {
                sink.write(buffer, at);
                at = 0;
            }
        }
        byte[] footer = footer().getBytes(StandardCharsets.US_ASCII);
        sink.write(footer, footer.length);
    }

    /** The header's line for one step vector of the grid, or with index −1 for its origin. */
    private static String vector(MapGrid grid, int index, double scale) {
        StringBuilder text = new StringBuilder();
        for (int axis = 0; axis < 3; axis++) {
            double value = index < 0 ? grid.origin()[axis] : grid.steps().vector(index, axis);
            text.append(String.format(Locale.ROOT, " %15.10f", scale * value + 0.0));
        }
        return text + "\n";
    }

    /** FormatDetection one value. {@code String.format} would take longer than computing the potential. */
    private static void put(double value, byte[] buffer, int at) {
        double size = Math.abs(value) < 1e-20 ? 0 : Math.min(Math.abs(value), 1e20);
        int exponent = size == 0 ? 0 : (int) Math.floor(Math.getExponent(size) * 0.30102999566398);
        int digits = (int) (size * POWERS[6 - exponent - LEAST_EXPONENT] + 0.5);
        if (digits >= 10_000_000) {
            exponent++;
            digits = (int) (size * POWERS[6 - exponent - LEAST_EXPONENT] + 0.5);
        }
        buffer[at] = ' ';
        buffer[at + 1] = (byte) (value < 0 && size > 0 ? '-' : ' ');
        for (int place = 9; place > 3; place--) {
            buffer[at + place] = (byte) ('0' + digits % 10);
            digits /= 10;
        }
        buffer[at + 3] = '.';
        buffer[at + 2] = (byte) ('0' + digits);
        buffer[at + 10] = 'E';
        buffer[at + 11] = (byte) (exponent < 0 ? '-' : '+');
        buffer[at + 12] = (byte) ('0' + Math.abs(exponent) / 10);
        buffer[at + 13] = (byte) ('0' + Math.abs(exponent) % 10);
    }
}
