package org.ankh.io.openmm;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.MissingResourceException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ankh.io.frame.Cells;
import org.ankh.io.text.Line;
import org.ankh.io.text.NumberParser;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.InputException;

/**
 * Steps through the elements of an XML file for the OpenMM readers, without holding the file in memory. The root is at
 * depth 1, its children at depth 2, and so on. Errors name the line. A document type is refused, so no entity is ever
 * fetched or expanded.
 */
public final class XmlFile implements AutoCloseable {
    /** Å in a nanometre. */
    static final double NANOMETRE = 10;

    /** kJ in a kcal. */
    static final double KILOJOULES = 4.184;

    private final TextFile file;
    private final XMLStreamReader reader;
    private int depth;

    /** Opens the file and moves to its root. */
    XmlFile(Path path) {
        file = TextFile.open(path);
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try {
            reader = factory.createXMLStreamReader(file.characters());
            child(0);
        } catch (XMLStreamException | IOException | InputException e) {
            file.close();
            throw e instanceof InputException known ? known : malformed(e);
        }
    }

    /** Whether a file's first bytes, taken as Latin-1, start an XML document in any encoding. */
    public static boolean recognises(String head) {
        for (int i = 0; i < head.length(); i++) {
            char next = head.charAt(i);
            if (next > ' ' && next < 0x80) {
                return next == '<';
            }
        }
        return false;
    }

    /** Whether a file holds a System, or else a State. Anything else is refused. */
    public static boolean isSystem(Path path) {
        try (XmlFile xml = new XmlFile(path)) {
            String type = xml.text("type", xml.name());
            if (!type.equals("System") && !type.equals("State")) {
                throw xml.error("the root is " + Line.quote(xml.name()) + ", not a System or a State as OpenMM's"
                        + " XmlSerializer writes them");
            }
            return type.equals("System");
        }
    }

    /** Moves to the next child of the open element at depth {@code parent}. False once that element ends. */
    boolean child(int parent) {
        boolean found = descendant(parent);
        while (found && depth > parent + 1) {
            found = descendant(parent);
        }
        return found;
    }

    /** Moves to the next element anywhere inside the open one at depth {@code parent}. False once that one ends. */
    boolean descendant(int parent) {
        try {
            while (depth >= parent && reader.hasNext()) {
                int event = reader.next();
                if (event == XMLStreamConstants.DTD) {
                    throw error("a document type is not allowed");
                }
                depth += event == XMLStreamConstants.START_ELEMENT
                        ? 1
                        : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
                if (event == XMLStreamConstants.START_ELEMENT) {
                    return true;
                }
            }
            return false;
        } catch (XMLStreamException | MissingResourceException e) {
            throw malformed(e);
        }
    }

    /** Moves to each item of each list in the present element, and passes the list's name on. */
    void forEachItem(Consumer<String> reader) {
        int parent = depth;
        while (child(parent)) {
            String list = name();
            while (child(parent + 1)) {
                reader.accept(list);
            }
        }
    }

    /** The depth of the present element. */
    int depth() {
        return depth;
    }

    String name() {
        return reader.getLocalName();
    }

    String text(String attribute, String otherwise) {
        String value = reader.getAttributeValue(null, attribute);
        return value == null ? otherwise : value;
    }

    List<String> attributes() {
        return IntStream.range(0, reader.getAttributeCount())
                .mapToObj(reader::getAttributeLocalName)
                .toList();
    }

    /** An attribute as a number of any size, or NaN. */
    double value(String attribute) {
        char[] text = text(attribute, "").strip().replace('\u2212', '-').toCharArray();
        return text.length == 0 ? Double.NaN : NumberParser.decimal(text, 0, text.length);
    }

    double number(String attribute) {
        double value = value(attribute);
        if (!(Math.abs(value) <= Line.MAX_MAGNITUDE)) {
            String text = text(attribute, "").strip();
            throw error(attribute + " of " + Line.quote(name()) + " is "
                    + (text.isEmpty() ? "missing" : Line.quote(text) + ", not a finite number up to 1e9"));
        }
        return value;
    }

    /** A number that is not negative. */
    double size(String attribute) {
        if (number(attribute) < 0) {
            throw error(attribute + " of " + Line.quote(name()) + " is negative");
        }
        return number(attribute);
    }

    /** A whole number within bounds, both included. */
    int integer(String attribute, int least, int most) {
        double value = number(attribute);
        if (value != Math.rint(value) || value < least || value > most) {
            throw error(attribute + " of " + Line.quote(name()) + " is " + Line.quote(text(attribute, ""))
                    + ", not a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    /** Reads the present PeriodicBoxVectors element as a cell in Å. */
    Cell cell() {
        String place = place();
        double[] vectors = new double[9];
        int parent = depth;
        while (child(parent)) {
            int index = List.of("A", "B", "C").indexOf(name());
            for (int axis = 0; index >= 0 && axis < 3; axis++) {
                vectors[3 * index + axis] = NANOMETRE * number("xyz".substring(axis, axis + 1));
            }
        }
        return Cells.ofVectors(place, vectors);
    }

    long lineNumber() {
        return Math.max(1, reader.getLocation().getLineNumber());
    }

    String place() {
        return Line.place(file.path(), lineNumber());
    }

    InputException error(String cause) {
        return new InputException(place() + ": " + cause);
    }

    InputException unsupported(String list, String force) {
        return error(Line.quote(list) + " in " + force + " is not supported");
    }

    @Override
    public void close() {
        file.close();
    }

    private InputException malformed(Exception e) {
        Location where = e instanceof XMLStreamException known ? known.getLocation() : null;
        String message = String.valueOf(e.getMessage());
        int start = message.indexOf("Message: ");
        return new InputException(Line.place(file.path(), where == null ? 0 : Math.max(0, where.getLineNumber()))
                + ": the XML is truncated or malformed: "
                + message.substring(start < 0 ? 0 : start + "Message: ".length()));
    }
}
