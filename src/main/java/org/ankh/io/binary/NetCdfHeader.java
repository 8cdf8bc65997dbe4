package org.ankh.io.binary;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The table of contents of a NetCDF file in the classic formats 1, 2 and 5, for {@link AmberNetCdfReader}. Variables of
 * fixed size follow the header. Then come the records, each with one slice of every variable whose first dimension is
 * the unlimited one. All numbers are big-endian.
 */
final class NetCdfHeader {
    static final int FLOAT = 5;
    static final int DOUBLE = 6;

    private static final int TEXT = 2;

    /** The bytes of a value, by the number of its type. */
    private static final int[] SIZES = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};

    /** The most bytes of a name or an attribute that are kept. */
    private static final int KEPT_TEXT = 256;

    private static final int WIDE_FORMAT = 5;

    private final BinaryFile file;
    private final int format;
    private final long records;
    private final List<Long> dimensions = new ArrayList<>();
    private final Map<String, Variable> variables = new HashMap<>();
    private long recordBytes;
    private long firstRecord = Long.MAX_VALUE;

    /**
     * An array in the file.
     *
     * @param shape without the unlimited dimension
     * @param begin the offset of its values, in the first record if it is {@code inRecords}
     * @param scale the factor that its stored values lack
     */
    record Variable(
            String name, int type, List<Long> shape, boolean inRecords, long begin, String units, double scale) {}

    NetCdfHeader(BinaryFile file) {
        this.file = file;
        format = file.nextInt() & 0xFF;
        records = format == WIDE_FORMAT ? file.nextLong() : file.nextInt();
        for (long left = listLength(); left > 0; left--) {
            text(count());
            dimensions.add(count());
        }
        attributes();
        for (long left = listLength(); left > 0; left--) {
            variable();
        }
    }

    /** The number of records. Negative if the writer has left it open. */
    long records() {
        return records;
    }

    /** The offset at which the records start. */
    long firstRecord() {
        return firstRecord;
    }

    /** The distance from one record to the next. */
    long recordBytes() {
        return recordBytes;
    }

    @Nullable
    Variable variable(String name) {
        return variables.get(name);
    }

    private void variable() {
        String name = text(count());
        List<Long> shape = new ArrayList<>();
        for (long left = count(); left > 0; left--) {
            long dimension = count();
            if (dimension >= dimensions.size()) {
                throw damaged();
            }
            shape.add(dimensions.get((int) dimension));
        }
        boolean inRecords = !shape.isEmpty() && shape.get(0) == 0;
        if (inRecords) {
            shape.remove(0);
        }
        Map<String, String> attributes = attributes();
        int type = type();
        // The stored size overflows at 4 GB, so the size is worked out from the shape.
        count();
        long bytes = shape.stream().reduce((long) SIZES[type], (product, length) -> product * length);
        recordBytes += inRecords ? padded(bytes) : 0;
        long begin = format == 1 ? Integer.toUnsignedLong(file.nextInt()) : file.nextLong();
        firstRecord = inRecords ? Math.min(firstRecord, begin) : firstRecord;
        double scale = Double.parseDouble(attributes.getOrDefault("#scale_factor", "1"));
        variables.put(
                name, new Variable(name, type, shape, inRecords, begin, attributes.getOrDefault("units", ""), scale));
    }

    /** Reads a list of attributes. A text is kept under its name, and a single real number under # and its name. */
    private Map<String, String> attributes() {
        Map<String, String> values = new HashMap<>();
        for (long left = listLength(); left > 0; left--) {
            String name = text(count());
            int type = type();
            long length = count();
            if (type == TEXT) {
                values.put(name, text(length));
            } else if (length == 1 && (type == FLOAT || type == DOUBLE)) {
                values.put("#" + name, Double.toString(type == FLOAT ? file.nextFloat() : file.nextDouble()));
            } else {
                file.skip(padded(length * SIZES[type]));
            }
        }
        return values;
    }

    private long listLength() {
        file.nextInt();
        return count();
    }

    private long count() {
        long count = format == WIDE_FORMAT ? file.nextLong() : Integer.toUnsignedLong(file.nextInt());
        if (count < 0 || count > Long.MAX_VALUE / Double.SIZE) {
            throw damaged();
        }
        return count;
    }

    private int type() {
        int type = file.nextInt();
        if (type < 1 || type >= SIZES.length) {
            throw damaged();
        }
        return type;
    }

    private String text(long length) {
        byte[] bytes = file.nextBytes((int) Math.min(length, KEPT_TEXT));
        file.skip(padded(length) - bytes.length);
        return new String(bytes, StandardCharsets.UTF_8).trim();
    }

    private static long padded(long bytes) {
        return (bytes + 3) & ~3L;
    }

    private InputException damaged() {
        return file.error("the NetCDF header is damaged");
    }
}
