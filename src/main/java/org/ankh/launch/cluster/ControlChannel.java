package org.ankh.launch.cluster;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Notes to and from another process. A broken link shows as the end of {@link #listen}, never as an exception. */
public final class ControlChannel {
    private final BufferedReader reader;
    private final Writer writer;

    private ControlChannel(Reader reader, Writer writer) {
        this.reader = new BufferedReader(reader);
        this.writer = writer;
    }

    public static ControlChannel over(InputStream in, OutputStream out) {
        return new ControlChannel(
                new InputStreamReader(in, StandardCharsets.ISO_8859_1),
                new OutputStreamWriter(out, StandardCharsets.ISO_8859_1));
    }

    /** On Java 17 a channel's streams cannot write while a read waits; its reader and writer can. */
    static ControlChannel over(SocketChannel channel) {
        return new ControlChannel(
                Channels.newReader(channel, StandardCharsets.ISO_8859_1),
                Channels.newWriter(channel, StandardCharsets.ISO_8859_1));
    }

    public void send(ControlMessage.Kind kind, Object... fields) {
        send(ControlMessage.of(kind, fields));
    }

    /** Returns whether the note left. */
    synchronized boolean send(ControlMessage note) {
        try {
            writer.write(note.line() + "\n");
            writer.flush();
            return true;
        } catch (IOException broken) {
            return false;
        }
    }

    /** Hands over each note until the other end closes. */
    void listen(Consumer<ControlMessage> listener) {
        try {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                ControlMessage.parse(line).ifPresent(listener);
            }
        } catch (IOException broken) {
            return;
        }
    }

    /** Sends what is printed as notes of this kind. */
    public PrintStream stream(ControlMessage.Kind kind) {
        OutputStream notes = new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int from, int count) {
                send(kind, new String(bytes, from, count, StandardCharsets.ISO_8859_1));
            }
        };
        return new PrintStream(new BufferedOutputStream(notes), true, Charset.defaultCharset());
    }
}
