package org.ankh;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the manual in step with itself and with the code. */
class ManualTest {
    private static final Path INDEX = Path.of("docs/README.md");

    /** A link from a page to a file, and to a heading in that file unless the anchor is empty. */
    private record Link(Path page, Path file, String anchor) {
        boolean isBroken() {
            return !Files.exists(file) || !(anchor.isEmpty() || anchors(file).contains(anchor));
        }
    }

    @Test
    void noLinkIsBroken() {
        assertThat(pages().flatMap(ManualTest::links))
                .isNotEmpty()
                .filteredOn(Link::isBroken)
                .isEmpty();
    }

    @Test
    void theIndexListsEveryPage() {
        assertThat(links(INDEX).map(Link::file))
                .containsAll(files("docs", ".*\\.md")
                        .filter(page -> !page.equals(INDEX))
                        .toList());
    }

    @Test
    void everyPictureIsShown() {
        assertThat(pages().flatMap(ManualTest::links).map(Link::file))
                .containsAll(files("docs", ".*\\.(png|svg)").toList());
    }

    @Test
    void thePagesThatTheSourcesNameExist() {
        assertThat(matches("(docs/[\\w/-]+\\.md)", sources()))
                .isNotEmpty()
                .allSatisfy(page -> assertThat(Path.of(page)).exists());
    }

    @Test
    void theCommonErrorsAreStillTheProductsMessages() {
        // A long message is written as several literals.
        String sources = sources().replaceAll("\"\\s*\\+?\\s*f?\"", "");
        List<String> messages = matches("(?m)^\\| `([^`]+)` \\|", read(Path.of("docs/reference/errors.md")));
        assertThat(messages.stream().flatMap(message -> Stream.of(message.split("…"))))
                .isNotEmpty()
                .filteredOn(words -> !sources.contains(words.strip()))
                .isEmpty();
    }

    @Test
    void theCitationHasThisVersion() {
        assertThat(matches("(?m)^version: (.+)", read(Path.of("CITATION.cff"))))
                .hasSize(1)
                .isEqualTo(matches("(?m)^  <version>(.+)</version>", read(Path.of("pom.xml"))));
    }

    private static Stream<Path> pages() {
        Stream<Path> outside = Stream.of("README.md", "CONTRIBUTING.md", "benchmarks/README.md")
                .map(Path::of);
        return Stream.concat(outside, files("docs", ".*\\.md"));
    }

    private static Stream<Link> links(Path page) {
        return matches("]\\(([^)\\s]+)\\)", prose(page)).stream()
                .filter(target -> !target.contains("://"))
                .map(target -> target.split("#"))
                .map(parts -> new Link(
                        page,
                        parts[0].isEmpty()
                                ? page
                                : page.resolveSibling(parts[0]).normalize(),
                        parts.length > 1 ? parts[1] : ""));
    }

    /** The anchors that GitHub and the site make of a page's headings. */
    private static List<String> anchors(Path page) {
        return matches("(?m)^#+ (.+)", prose(page)).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("(?U)[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static String prose(Path page) {
        return read(page).replaceAll("(?ms)^```.*?^```", "");
    }

    /** The product's code, without the Java comments that might quote an old message. */
    private static String sources() {
        return Stream.concat(files("src/main", ".*\\.(java|py|c|cpp|h|f90)"), files("mpi-launch", ".*"))
                .map(file -> file.toString().endsWith(".java")
                        ? read(file).replaceAll("(?m)^\\s*(/\\*|\\*|//).*", "")
                        : read(file))
                .collect(Collectors.joining("\n"));
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static Stream<Path> files(String folder, String regex) {
        try (Stream<Path> paths = Files.walk(Path.of(folder))) {
            return paths
                    .filter(path -> Files.isRegularFile(path) && path.toString().matches(regex))
                    .toList()
                    .stream();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
