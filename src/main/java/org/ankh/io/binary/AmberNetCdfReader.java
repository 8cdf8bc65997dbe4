package org.ankh.io.binary;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.ankh.io.binary.NetCdfHeader.Variable;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Reads Amber's NetCDF trajectories and restart files. A trajectory has a frame in each NetCDF record, and a restart
 * file has one frame in variables of fixed size.
 */
public final class AmberNetCdfReader extends BinaryFrameReader {
    private static final String COORDINATES = "coordinates";
    private static final String LENGTHS = "cell_lengths";
    private static final String ANGLES = "cell_angles";

    /** The variables that are read, in the file's order, since a compressed file cannot be read backwards. */
    private final List<Variable> variables = new ArrayList<>();

    private long frames;
    private long frameBytes;
    private long firstFrameEnd;
    private int atoms;

    public AmberNetCdfReader(Path path, FileDivision division, ReadLog log) {
        super(path, division, log);
    }

    /** From a file's first bytes, as Latin-1. */
    public static boolean recognises(String head) {
        return head.startsWith("CDF\1") || head.startsWith("CDF\2") || head.startsWith("CDF\5");
    }

    private void readHeader() {
        NetCdfHeader header = new NetCdfHeader(file);
        Variable coordinates = header.variable(COORDINATES);
        if (coordinates == null) {
            throw file.error("the NetCDF file has no variable 'coordinates', as Amber's trajectories do");
        }
        long count = coordinates.shape().isEmpty() ? 0 : coordinates.shape().get(0);
        atoms = (int) Math.max(1, Math.min(count, Integer.MAX_VALUE));
        use(coordinates, List.of((long) atoms, 3L), "angstrom");
        Variable lengths = header.variable(LENGTHS);
        Variable angles = header.variable(ANGLES);
        if (lengths != null || angles != null) {
            if (lengths == null || angles == null) {
                throw file.error("the cell needs both " + LENGTHS + " and " + ANGLES);
            }
            use(lengths, List.of(3L), "angstrom");
            use(angles, List.of(3L), "degree");
        }
        variables.sort(Comparator.comparingLong(Variable::begin));
        frames = coordinates.inRecords() ? header.records() : 1;
        frameBytes = header.recordBytes();
        firstFrameEnd = header.firstRecord() + frameBytes;
        if (frames == 0) {
            throw file.error("the file has no frame");
        }
    }

    private void use(Variable variable, List<Long> shape, String units) {
        boolean real = variable.type() == NetCdfHeader.FLOAT || variable.type() == NetCdfHeader.DOUBLE;
        if (!real
                || !variable.shape().equals(shape)
                || variables.stream().anyMatch(other -> other.inRecords() != variable.inRecords())) {
            throw file.error(
                    "the variable " + variable.name() + " does not have the type and shape that Amber gives it");
        }
        if (!variable.units().isEmpty()
                && !variable.units().toLowerCase(Locale.ROOT).startsWith(units)) {
            throw file.error(
                    "the unit of " + variable.name() + " is " + Line.quote(variable.units()) + ", not " + units);
        }
        variables.add(variable);
    }

    @Override
    public FramePositions head() {
        if (atoms == 0) {
            readHeader();
        }
        file.startFrame();
        return sites(atoms);
    }

    @Override
    public FrameContents body(FramePositions sites) {
        double[] box = new double[6];
        long offset = (file.frame() - 1) * frameBytes;
        for (Variable variable : variables) {
            long begin = variable.begin() + offset;
            if (variable.name().equals(COORDINATES)) {
                readPositions(variable, begin, sites);
            } else {
                file.skipTo(begin);
                for (int i = 0; i < 3; i++) {
                    box[(variable.name().equals(ANGLES) ? 3 : 0) + i] = file.checked(next(variable));
                }
            }
        }
        if (frames < 0) {
            file.skipTo(firstFrameEnd + offset);
        }
        return FrameContents.of(cell(box));
    }

    private void readPositions(Variable coordinates, long begin, FramePositions sites) {
        AtomRange range = sites.range();
        long atomBytes = 3L * (coordinates.type() == NetCdfHeader.FLOAT ? Float.BYTES : Double.BYTES);
        file.skipTo(begin + atomBytes * range.first());
        for (int row = 0; row < range.count(); row++) {
            sites.add(next(coordinates), next(coordinates), next(coordinates), 0);
        }
    }

    private double next(Variable variable) {
        return variable.scale() * (variable.type() == NetCdfHeader.FLOAT ? file.nextFloat() : file.nextDouble());
    }

    /** By Amber's convention, a direction that is not periodic has the length 0. */
    private @Nullable Cell cell(double[] box) {
        if (Arrays.stream(box, 0, 3).allMatch(length -> length == 0)) {
            return null;
        }
        return box[2] == 0
                ? Cells.ofParameters(file.place(), box[0], box[1], box[0], 90, 90, box[5])
                        .asSlab()
                : Cells.ofParameters(file.place(), box);
    }

    @Override
    public boolean hasNext() {
        return frames < 0 ? file.hasMore() : file.frame() < frames;
    }
}
