package org.ankh.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Detects a file's character encoding for {@link TextFile}, and undoes what word processors do to plain text. */
final class Encodings {
    private static final char REPLACEMENT = 0xFFFD;
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char ZERO_WIDTH_SPACE = 0x200B;
    private static final char MINUS_SIGN = 0x2212;

    private Encodings() {}

    /**
     * Recognises UTF-16 and UTF-32 by their byte-order mark or their zero bytes. Any other file is called Latin-1,
     * which keeps each byte as it is until {@link #decode} looks at the line.
     */
    static Charset detect(InputStream bytes) throws IOException {
        int head = head(bytes);
        if (head == 0xFFFE0000 || head == 0x0000FEFF) {
            return Charset.forName("UTF-32");
        }
        if (head >>> 16 == 0xFFFE || (head & 0x00FF00FF) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        boolean bigEndian = head >>> 16 == 0xFEFF || (head & 0xFF00FF00) == 0;
        return bigEndian ? StandardCharsets.UTF_16BE : StandardCharsets.ISO_8859_1;
    }

    /** Decodes a line that was read byte by byte: as UTF-8 if it is valid as such, else as Windows' Latin-1. */
    static String decode(String bytewise) {
        byte[] bytes = bytewise.getBytes(StandardCharsets.ISO_8859_1);
        String text = new String(bytes, StandardCharsets.UTF_8);
        return text.indexOf(REPLACEMENT) < 0 ? text : new String(bytes, Charset.forName("windows-1252"));
    }

    /** The ASCII character that a typographic one stands for. */
    static char plain(char c) {
        if (c == BYTE_ORDER_MARK || c == ZERO_WIDTH_SPACE || Character.isSpaceChar(c)) {
            return ' ';
        }
        return switch (c) {
            case MINUS_SIGN, '–' -> '-';
            case '“', '”' -> '"';
            default -> c;
        };
    }

    /** The first four bytes, big-endian and padded with spaces, without consuming them. */
    static int head(InputStream bytes) throws IOException {
        bytes.mark(Integer.BYTES);
        int head = 0;
        for (int i = 0; i < Integer.BYTES; i++) {
            int next = bytes.read();
            head = head << 8 | (next < 0 ? ' ' : next);
        }
        bytes.reset();
        return head;
    }
}
