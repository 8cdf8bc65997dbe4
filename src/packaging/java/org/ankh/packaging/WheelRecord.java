package org.ankh.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Writes the RECORD of a wheel, which lists each file's hash and size: {@code WheelRecord WHEEL OUTPUT ENTRY}. */
final class WheelRecord {
    private WheelRecord() {}

    public static void main(String[] arguments) throws IOException, NoSuchAlgorithmException {
        StringBuilder record = new StringBuilder();
        try (ZipFile wheel = new ZipFile(arguments[0])) {
            for (ZipEntry entry : Collections.list(wheel.entries())) {
                byte[] content = wheel.getInputStream(entry).readAllBytes();
                byte[] hash = MessageDigest.getInstance("SHA-256").digest(content);
                String digits = Base64.getUrlEncoder().withoutPadding().encodeToString(hash);
                record.append("\"%s\",sha256=%s,%s\n".formatted(entry.getName(), digits, content.length));
            }
        }
        Files.writeString(Path.of(arguments[1]), record.append(arguments[2]).append(",,\n"));
    }
}
