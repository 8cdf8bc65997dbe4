package org.ankh.generator;

import java.io.IOException;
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
    private static final String VECTOR_IMPORTS = """
            import jdk.incubator.vector.*;
            import static jdk.incubator.vector.VectorOperators.*;
            """;

    private Generator() {}

    public static void main(String[] arguments) throws IOException {
        Path sources = Path.of(arguments[0]);
        Path folder = Files.createDirectories(Path.of(arguments[1], "org", "ankh", "kernel"));
        String template = Files.readString(sources.resolve("Kernel.java.txt"));
        for (Formula formula : Formula.parse(Files.readAllLines(sources.resolve("formulas.txt")))) {
            for (Flavour flavour : formula.scalar() ? FLAVOURS.subList(0, 1) : FLAVOURS) {
                Map<String, String> parts = parts(formula, flavour);
                String text = Pattern.compile("\\$\\{(\\w+)}")
                        .matcher(template)
                        .replaceAll(field -> parts.get(field.group(1)).stripTrailing());
                Path file = folder.resolve(parts.get("class") + ".java");
                // An untouched file spares Maven a recompilation.
                if (!Files.exists(file) || !Files.readString(file).equals(text)) {
                    Files.writeString(file, text);
                }
            }
        }
    }

    private static Map<String, String> parts(Formula formula, Flavour flavour) {
        formula.scratch().clear();
        SiteCode site = new SiteCode(formula, flavour);
        List<String> calls = new ArrayList<>();
        List<String> passes = new ArrayList<>();
        for (int pass = 0; pass < formula.passes().size(); pass++) {
            passes.add(new Pass(formula, flavour, pass, site).method());
            calls.add("pass" + pass + "(from, to, skip, lanes);");
        }
        return Map.ofEntries(
                Map.entry("class", flavour.prefix() + formula.name()),
                Map.entry("imports", flavour.vector() ? VECTOR_IMPORTS : ""),
                Map.entry("species", species(flavour)),
                Map.entry("bytes", flavour.single() ? "4" : "8"),
                Map.entry("real", flavour.real()),
                Map.entry("columns", String.valueOf(formula.columns().size())),
                Map.entry("results", String.valueOf(formula.results().size())),
                Map.entry("scratch", String.valueOf(formula.scratch().size())),
                Map.entry("gather", gather(formula, flavour)),
                Map.entry("scatter", scatter(formula, flavour)),
                Map.entry("calls", Pass.indented(calls, 8)),
                Map.entry("fields", Pass.indented(site.fields(), 4)),
                Map.entry("start", Pass.indented(site.start(), 8)),
                Map.entry("finish", Pass.indented(site.finish(), 8)),
                Map.entry("passes", Pass.indented(passes, 4)));
    }

    private static String species(Flavour flavour) {
        if (!flavour.vector()) {
            return "private static final int LANES = 1;";
        }
        return "private static final VectorSpecies<" + (flavour.single() ? "Float" : "Double") + "> SPECIES = "
                + flavour.type() + ".SPECIES_PREFERRED;\n    private static final int LANES = SPECIES.length();";
    }

    private static String gather(Formula formula, Flavour flavour) {
        List<String> body = new ArrayList<>();
        for (int c = 0; c < formula.columns().size(); c++) {
            body.add(flavour.store(flavour.load("tile", c + " * stride + row + k"), "run", c + " * STRIDE + to + k"));
        }
        return move(flavour, body);
    }

    private static String scatter(Formula formula, Flavour flavour) {
        List<String> body = new ArrayList<>();
        for (int result = 0; result < formula.results().size(); result++) {
            int c = formula.columns().size() + result;
            String inTile = c + " * stride + row + k";
            String inRun = c + " * STRIDE + to + k";
            List<Statement.Term> addend = Statement.parse("tile += run").terms();
            String sum = flavour.sum(flavour.load("tile", inTile), addend, name -> flavour.load(name, inRun));
            body.add(flavour.store(sum, "tile", inTile));
            body.add(flavour.store("zero", "run", inRun));
        }
        return move(flavour, body);
    }

    private static String move(Flavour flavour, List<String> body) {
        return """
                %1$s[] tile = this.tile;
                %1$s[] run = this.run;
                int stride = this.stride;
                int to = ORIGIN + at;
                %2$s zero = %3$s;
                for (int k = 0; k < count; k += LANES) {
                %4$s}
                """
                .formatted(
                        flavour.real(), flavour.type(), flavour.broadcast(flavour.literal("0")), Pass.indented(body, 4))
                .indent(8);
    }
}
