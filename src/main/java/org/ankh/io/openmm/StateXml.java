package org.ankh.io.openmm;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.FrameReader;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.ByteSource;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;

/** Reads the box and the positions of an OpenMM State, as a trajectory of one frame. */
public final class StateXml implements FrameReader {
    private final Path path;
    private final AtomRange range;
    private final ReadLog log;

    /** A State does not announce its size, so {@code atoms} is that of the main input. */
    public StateXml(Path path, int atoms, FileDivision division, ReadLog log) {
        this.path = log.register(path);
        this.log = log;
        range = division.range(atoms);
    }

    /** The values of the global parameters if a file is a State, and otherwise none. Their readers check them. */
    static Map<String, Double> parameters(Path path) {
        Map<String, Double> values = new HashMap<>();
        if (XmlFile.recognises(ByteSource.head(path))) {
            try (XmlFile xml = new XmlFile(path)) {
                while (xml.child(1) && !xml.name().equals("Positions")) {
                    for (String name : xml.name().equals("Parameters") ? xml.attributes() : List.<String>of()) {
                        values.put(name, xml.value(name));
                    }
                }
            }
        }
        return values;
    }

    @Override
    public FramePositions head() {
        return new FramePositions(path, path.toString(), range, log);
    }

    @Override
    public FrameContents body(FramePositions sites) {
        Cell cell = null;
        boolean found = false;
        try (XmlFile xml = new XmlFile(path)) {
            String root = xml.place();
            while (xml.child(1)) {
                if (xml.name().equals("PeriodicBoxVectors")) {
                    cell = xml.cell();
                } else if (xml.name().equals("Positions") && !found) {
                    readPositions(xml, sites);
                    found = true;
                }
            }
            xml.child(0);
            if (!found) {
                throw new InputException(root + ": the State has no Positions; save it with getPositions=True");
            }
        }
        return FrameContents.of(cell);
    }

    private void readPositions(XmlFile xml, FramePositions sites) {
        String place = xml.place();
        long count = 0;
        for (; xml.child(2); count++) {
            if (count < range.total() && range.holds((int) count)) {
                sites.add(
                        XmlFile.NANOMETRE * xml.number("x"),
                        XmlFile.NANOMETRE * xml.number("y"),
                        XmlFile.NANOMETRE * xml.number("z"),
                        xml.lineNumber());
            }
        }
        if (count != range.total()) {
            throw new InputException(
                    place + ": this frame has " + count + " atoms, but the system has " + range.total());
        }
    }

    @Override
    public void close() {
        // The file is open only while its frame is read.
    }
}
