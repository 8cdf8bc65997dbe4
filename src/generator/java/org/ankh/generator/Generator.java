package org.ankh.generator;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ankh.generator.FormulaFile.Entry;

/**
 * Writes the kernels' Java classes; the build runs it before the compiler. Its arguments are the folder with
 * formulas.txt and the templates, and the source root to write to. A third argument names a further formula file, such
 * as that of the tests, and then only that file's classes are written.
 */
public final class Generator {
    private static final List<Flavour> FLAVOURS = List.of(
            Flavour.PORTABLE_DOUBLE, new Flavour(false, true), new Flavour(true, false), new Flavour(true, true));

    private final Templates templates;

    /** The text of each class, by its name. */
    private final SortedMap<String, String> classes = new TreeMap<>();

    Generator(Path templateFolder) {
        templates = new Templates(templateFolder);
    }

    public static void main(String[] arguments) throws IOException {
        Path sources = Path.of(arguments[0]);
        Generator generator = new Generator(sources);
        FormulaFile formulas = new FormulaFile(Files.readAllLines(sources.resolve("formulas.txt")));
        if (arguments.length > 2) {
            generator.add(new FormulaFile(Files.readAllLines(Path.of(arguments[2])), formulas));
        } else {
            generator.add(formulas);
            generator.addArrays();
        }
        generator.write(Path.of(arguments[1], "org", "ankh", "kernel"));
    }

    /** Adds the classes of a file's entries, and returns all classes so far. */
    SortedMap<String, String> add(FormulaFile file) {
        addNearField(file.entries("kernel"));
        file.entries("term").forEach(entry -> addTerm(entry, file));
        for (Entry entry : file.entries("list")) {
            classes.put(entry.name() + "Kernel", new ListCode(entry.name(), entry.lines()).text());
        }
        return classes;
    }

    private void addNearField(List<Entry> entries) {
        String template = templates.read("Kernel.java.txt");
        List<String> methods = new ArrayList<>();
        for (Entry entry : entries) {
            Formula formula = Formula.of(entry.name(), entry.lines());
            for (Flavour flavour : entry.scalar() ? List.of(Flavour.PORTABLE_DOUBLE) : FLAVOURS) {
                addClass(template, flavour, new KernelCode(formula, flavour).nearFieldParts());
            }
            methods.add(FactoryCode.nearFieldMethod(formula, entry.scalar()));
        }
        if (!methods.isEmpty()) {
            classes.put("PairKernels", FactoryCode.nearFieldFactory(methods));
        }
    }

    /** A term has one kernel for the energy, and one for forces too. Scalar floats would be no faster than doubles. */
    private void addTerm(Entry entry, FormulaFile file) {
        String template = templates.read("Term.java.txt");
        List<String> lines = new ArrayList<>(file.block("term-start"));
        lines.addAll(entry.lines());
        lines.addAll(file.block("term-end"));
        Formula energy = Formula.of(entry.name() + "Energy", lines);
        lines.addAll(file.block("term-forces"));
        for (Formula formula : List.of(energy, Formula.of(entry.name() + "Forces", lines))) {
            for (Flavour flavour : entry.scalar() ? List.of(Flavour.PORTABLE_DOUBLE) : ArrayCode.FLAVOURS) {
                addClass(template, flavour, new KernelCode(formula, flavour).termParts());
            }
        }
        Formula own = Formula.of(entry.name(), entry.lines());
        classes.put(entry.name() + "Formula", FactoryCode.termFormula(own, entry.scalar()));
    }

    private void addArrays() {
        String template = templates.read("Array.java.txt");
        for (Flavour flavour : ArrayCode.FLAVOURS) {
            ArrayCode code = new ArrayCode(flavour);
            addClass(code.spelled(template), flavour, code.parts());
        }
    }

    private void addClass(String template, Flavour flavour, Map<String, String> parts) {
        String name = String.valueOf(parts.get("class"));
        if (classes.put(name, Templates.filled(template, flavour, parts)) != null) {
            throw new IllegalArgumentException("two formulas would both become the class " + name);
        }
    }

    /** Deletes the classes of formulas that are gone. An unchanged file is left alone, so Maven need not compile it. */
    void write(Path folder) throws IOException {
        Files.createDirectories(folder);
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.java")) {
            for (Path file : files) {
                if (!classes.containsKey(file.getFileName().toString().replace(".java", ""))) {
                    Files.delete(file);
                }
            }
        }
        for (Map.Entry<String, String> source : classes.entrySet()) {
            Path file = folder.resolve(source.getKey() + ".java");
            if (!Files.exists(file) || !Files.readString(file).equals(source.getValue())) {
                Files.writeString(file, source.getValue());
            }
        }
    }
}
