package org.ankh.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.text.NumberParser;
import org.ankh.model.InputException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However a file of any format was saved, it reads as the clean one. */
class SavedFormsTest {
    private static final char MARK = 0xFEFF;
    private static final char NO_BREAK_SPACE = 0xA0;

    @TempDir
    Path directory;

    static Stream<Named<Function<String, byte[]>>> forms() {
        return Stream.of(
                edit("byte-order mark", text -> MARK + text),
                Named.of("UTF-16LE", text -> (MARK + text).getBytes(UTF_16LE)),
                Named.of("UTF-16BE", text -> (MARK + text).getBytes(UTF_16BE)),
                Named.of("UTF-16LE unmarked", text -> text.getBytes(UTF_16LE)),
                Named.of("UTF-16BE unmarked", text -> text.getBytes(UTF_16BE)),
                Named.of("UTF-32", text -> (MARK + text).getBytes(Charset.forName("UTF-32LE"))),
                Named.of("Latin-1", text -> text.replace("Water", "Eau à 25 °C").getBytes(ISO_8859_1)),
                Named.of("gzip", text -> gzip(text.getBytes(UTF_8))),
                Named.of("bzip2 in two streams", SavedFormsTest::bzip2),
                Named.of("gzipped UTF-16", text -> gzip((MARK + text).getBytes(UTF_16LE))),
                edit("CRLF", text -> text.replace("\n", "\r\n")),
                edit("CR", text -> text.replace("\n", "\r")),
                edit("tabs", text -> text.replaceAll(" +", "\t")),
                edit("no-break spaces", text -> text.replace(' ', NO_BREAK_SPACE)),
                edit("minus signs", text -> text.replace(" -", " −")),
                edit("blank lines", text -> "\n" + text.replace("\n", "\n \n")),
                edit("capitals", text -> text.toUpperCase(Locale.ROOT).replace("MODEL", "model")),
                edit("small letters", text -> text.toLowerCase(Locale.ROOT)),
                edit("D exponents", text -> text.replaceAll("(\\d+)\\.(\\d)(\\d*)", "$1$2.$3D-01")),
                edit("fused at signs", text -> text.replaceAll("(\\.\\d+) +(-\\d+\\.)", "$1$2")),
                edit("no final newline", String::stripTrailing));
    }

    private static Named<Function<String, byte[]>> edit(String name, UnaryOperator<String> edit) {
        return Named.of(name, text -> edit.apply(text).getBytes(UTF_8));
    }

    /** As parallel compressors write it. */
    private static byte[] bzip2(String text) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (String half : List.of(text.substring(0, text.length() / 2), text.substring(text.length() / 2))) {
            try (BZip2CompressorOutputStream out = new BZip2CompressorOutputStream(packed)) {
                out.write(half.getBytes(UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return packed.toByteArray();
    }

    private static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @MethodSource("forms")
    void readsAsTheCleanFile(Function<String, byte[]> form) {
        for (Sample sample : Sample.ALL) {
            Reading clean = sample.read(directory);
            Reading saved = Reading.of(sample.write(directory, form));
            assertThat(saved.values()).as(sample.name()).isEqualTo(clean.values());
            assertThat(saved.notices()).isEmpty();
        }
    }

    @Test
    void ignoresTheLocale() {
        Locale original = Locale.getDefault();
        for (Sample sample : Sample.ALL) {
            Reading clean = sample.read(directory);
            // Turkish has a decimal comma, and a dotless small letter for I.
            Locale.setDefault(Locale.forLanguageTag("tr-TR"));
            try {
                InputFiles capitals = sample.write(
                        directory,
                        text -> text.toUpperCase(Locale.ROOT)
                                .replace("MODEL", "model")
                                .getBytes(UTF_8));
                assertThat(Reading.of(capitals).values()).isEqualTo(clean.values());
            } finally {
                Locale.setDefault(original);
            }
        }
    }

    @Test
    void namesDecimalCommas() {
        for (Sample sample : Sample.ALL) {
            Sample commas = sample.with(sample.name(), sample.coordinates().replace('.', ','));
            assertThatThrownBy(() -> commas.read(directory))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("write decimals with a point");
        }
    }

    @Test
    void refusesATruncatedArchive() {
        for (Sample sample : Sample.ALL) {
            InputFiles files = sample.write(directory, text -> Arrays.copyOf(gzip(text.getBytes(UTF_8)), 40));
            assertThatThrownBy(() -> Reading.of(files)).hasMessageContaining("the compressed file is truncated");
        }
    }

    @Test
    void countsLinesAcrossBuffers() {
        Sample padded = Sample.PQR.replace("END", "REMARK\n".repeat(70_000) + "ATOM 4 C X 3 1.0 NaN 1.0 0.0 1.0");
        InputFiles files =
                padded.write(directory, text -> text.replace("\n", "\r\n").getBytes(UTF_8));
        assertThatThrownBy(() -> Reading.of(files)).hasMessageContaining("line 70006: the y coordinate is 'NaN'");
    }

    @Test
    void roundsNumbersAsTheJdkDoes() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 25);
            String text = String.format(Locale.ROOT, "%." + random.nextInt(20) + (i % 2 == 0 ? "f" : "e"), value);
            assertThat(NumberParser.decimal(text.toCharArray(), 0, text.length()))
                    .isEqualTo(Double.parseDouble(text));
        }
        for (String text : new String[] {".", "-", "1e", "e5", "1.2.3", "0x10", "1f", "1d", "1-5", "--1", "Infinity"}) {
            assertThat(NumberParser.decimal(text.toCharArray(), 0, text.length()))
                    .isNaN();
        }
    }
}
