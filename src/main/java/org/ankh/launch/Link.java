package org.ankh.launch;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Notes to and from another process. A broken link shows as the end of {@link #listen}, never as an exception. */
final class Link {
    private final BufferedReader reader;
    private final Writer writer;

    private Link(Reader reader, Writer writer) {
        this.reader = new BufferedReader(reader);
        this.writer = writer;
    }

    static Link over(InputStream in, OutputStream out) {
        return new Link(
                new InputStreamReader(in, StandardCharsets.ISO_8859_1),
                new OutputStreamWriter(out, StandardCharsets.ISO_8859_1));
    }

    /** On Java 17 a channel's streams cannot write while a read waits; its reader and writer can. */
    static Link over(SocketChannel channel) {
        return new Link(
                Channels.newReader(channel, StandardCharsets.ISO_8859_1),
                Channels.newWriter(channel, StandardCharsets.ISO_8859_1));
    }

    void send(Note.Kind kind, Object... fields) {
        send(Note.of(kind, fields));
    }

    /** Returns whether the note left. */
    synchronized boolean send(Note note) {
        try {
            writer.write(note.line() + "\n");
            writer.flush();
            return true;
        } catch (IOException broken) {
            return false;
        }
    }

    /** Hands over each note until the other end closes. */
    void listen(Consumer<Note> listener) {
        try {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                Note.parse(line).ifPresent(listener);
            }
        } catch (IOException broken) {
            return;
        }
    }
}
