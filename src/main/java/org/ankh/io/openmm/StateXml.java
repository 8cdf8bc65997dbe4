package org.ankh.io.openmm;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.Snapshot;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.Division;
import org.ankh.io.text.ByteSource;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;

/** Reads the one frame of an OpenMM State. */
public final class StateXml implements FrameSource {
    private final Path path;
    private final AtomRange range;
    private final ReadLog log;

    /** For a system of so many atoms. */
    public StateXml(Path path, int atoms, Division division, ReadLog log) {
        this.path = log.register(path);
        this.log = log;
        range = division.range(atoms);
    }

    /** The values that a file gives to global parameters, if it is a State. Only those that are used are checked. */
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
    public AtomLines head() {
        return new AtomLines(path, path.toString(), range, log);
    }

    @Override
    public Snapshot body(AtomLines sites) {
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
        return Snapshot.of(cell);
    }

    private void readPositions(XmlFile xml, AtomLines sites) {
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
