package org.ankh.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a formula file into its entries, with comments dropped and shared blocks inserted where they are used. */
final class FormulaFile {
    private static final List<String> KINDS = List.of("block", "kernel", "list", "term");

    private final Map<String, List<String>> blocks = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();

    /**
     * The lines from one heading to the next.
     *
     * @param kind the heading's first word: kernel, list or term
     * @param scalar whether the heading asks for the portable form in double precision alone
     */
    record Entry(String kind, String name, boolean scalar, List<String> lines) {}

    FormulaFile(List<String> lines) {
        read(lines);
    }

    /** A further file, which may use the blocks of an earlier one. It has only its own entries. */
    FormulaFile(List<String> lines, FormulaFile earlier) {
        blocks.putAll(earlier.blocks);
        read(lines);
    }

    private void read(List<String> lines) {
        List<String> body = new ArrayList<>();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1).replaceFirst("#.*", "").strip();
            List<String> words = List.of(line.split(" +"));
            if (KINDS.contains(words.get(0)) && words.size() > 1) {
                body = begin(words, number);
            } else if (words.get(0).equals("use") && words.size() > 1) {
                body.addAll(inserted(words));
            } else if (!line.isEmpty()) {
                body.add(line);
            }
        }
    }

    private List<String> begin(List<String> heading, int number) {
        String kind = heading.get(0);
        String name = heading.get(1);
        List<String> body = new ArrayList<>();
        boolean known = kind.equals("block")
                ? blocks.put(name, body) != null
                : entries(kind).stream().anyMatch(entry -> entry.name().equals(name));
        if (known) {
            throw new IllegalArgumentException("line " + number + " defines the " + kind + " " + name + " again");
        }
        if (!kind.equals("block")) {
            entries.add(new Entry(kind, name, heading.contains("scalar"), body));
        }
        return body;
    }

    /** {@code use NAME WORD} puts WORD for @ in the block, and for ~ the other site if WORD is i or j. */
    private List<String> inserted(List<String> words) {
        List<String> block = block(words.get(1));
        if (words.size() == 2) {
            return block;
        }
        String word = words.get(2);
        return block.stream()
                .map(line -> line.replace("@", word).replace("~", word.equals("i") ? "j" : "i"))
                .toList();
    }

    List<String> block(String name) {
        List<String> block = blocks.get(name);
        if (block == null) {
            throw new IllegalArgumentException("no such block: " + name);
        }
        return block;
    }

    /** The entries of one kind, in the file's order. */
    List<Entry> entries(String kind) {
        return entries.stream().filter(entry -> entry.kind().equals(kind)).toList();
    }
}
