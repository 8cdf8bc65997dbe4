package org.ankh.generator;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes the class of each formula in each flavour. Arguments: the folder of the formulas, and the source root. */
public final class Generator {
    private static final List<Flavour> FLAVOURS = List.of(
            new Flavour(false, false), new Flavour(false, true), new Flavour(true, false), new Flavour(true, true));
    private static final Pattern SECTION = Pattern.compile("(?s)#if (vector|portable|float|double)\\R(.*?)#end\\R");
    private static final Pattern FIELD = Pattern.compile("\\$\\{(\\w+)}");

    private Generator() {}

    public static void main(String[] arguments) throws IOException {
        Path sources = Path.of(arguments[0]);
        Path folder = Files.createDirectories(Path.of(arguments[1], "org", "ankh", "kernel"));
        String template = Files.readString(sources.resolve("Kernel.java.txt"));
        List<Path> stale = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.java")) {
            files.forEach(stale::add);
        }
        List<String> lines = Files.readAllLines(sources.resolve("formulas.txt"));
        for (Formula formula : Formula.parse(lines)) {
            for (Flavour flavour : formula.scalar() ? FLAVOURS.subList(0, 1) : FLAVOURS) {
                write(folder, template, flavour, parts(formula, flavour), stale);
            }
        }
        String arrays = Files.readString(sources.resolve("Array.java.txt"));
        for (Flavour flavour : ArrayCode.FLAVOURS) {
            ArrayCode code = new ArrayCode(flavour);
            write(folder, code.spelled(arrays), flavour, code.parts(), stale);
        }
        for (Map.Entry<String, List<String>> list :
                Formula.entries(lines, "list ").entrySet()) {
            String name = list.getKey().split(" ")[1];
            write(folder.resolve("Listed" + name + ".java"), new ListCode(name, list.getValue()).text(), stale);
        }
        for (Path file : stale) {
            Files.delete(file);
        }
    }

    /** An untouched file spares Maven a recompilation. */
    private static void write(Path file, String text, List<Path> stale) throws IOException {
        stale.remove(file);
        if (!Files.exists(file) || !Files.readString(file).equals(text)) {
            Files.writeString(file, text);
        }
    }

    private static void write(
            Path folder, String template, Flavour flavour, Map<String, String> parts, List<Path> stale)
            throws IOException {
        String chosen = SECTION.matcher(template).replaceAll(section -> flavour.is(section.group(1)) ? "$2" : "");
        String text = FIELD.matcher(chosen)
                .replaceAll(field -> parts.get(field.group(1)).stripTrailing());
        write(folder.resolve(parts.get("class") + ".java"), text, stale);
    }

    private static Map<String, String> parts(Formula formula, Flavour flavour) {
        RunLayout layout = new RunLayout(formula);
        SiteCode site = new SiteCode(layout, flavour);
        Moves moves = new Moves(formula, flavour);
        List<String> calls = new ArrayList<>();
        List<String> passes = new ArrayList<>();
        for (int pass = 0; pass < formula.passes().size(); pass++) {
            passes.add(new LoopCode(formula, flavour, pass, layout, site).method());
            calls.add("pass" + pass + "(from, to, skip, lanes);");
        }
        return Map.ofEntries(
                Map.entry("class", (flavour.vector() ? "Vector" : "Portable") + flavour.boxed() + formula.name()),
                Map.entry("real", flavour.real()),
                Map.entry("Real", flavour.boxed()),
                Map.entry("columns", String.valueOf(formula.columns().size())),
                Map.entry("results", String.valueOf(formula.results().size())),
                Map.entry("runColumns", String.valueOf(layout.size())),
                Map.entry(
                        "narrowed",
                        flavour.single() ? "((FloatVector) values.convertShape(D2F, SPECIES, 0))" : "values"),
                Map.entry("outOfLine", LoopCode.OUT_OF_LINE),
                Map.entry(
                        "widened", flavour.single() ? "((DoubleVector) values.convertShape(F2D, WIDE, 0))" : "values"),
                Map.entry("gather", moves.gather()),
                Map.entry("scatter", moves.scatter()),
                Map.entry("moment", moves.moment()),
                Map.entry("calls", LoopCode.indented(calls, 8)),
                Map.entry("fields", LoopCode.indented(site.fields(), 4)),
                Map.entry("start", LoopCode.indented(site.start(), 8)),
                Map.entry("finish", LoopCode.indented(site.finish(), 8)),
                Map.entry("passes", LoopCode.indented(passes, 4)));
    }
}
