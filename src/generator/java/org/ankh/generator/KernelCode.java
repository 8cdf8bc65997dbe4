package org.ankh.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes the parts of a kernel's class that come from its formula, by the names that the class templates give them. */
record KernelCode(Formula formula, Flavour flavour) {
    /** The parts of Kernel.java.txt, for the near field. */
    Map<String, String> nearFieldParts() {
        Map<String, String> parts = commonParts();
        CopyLoops loops = new CopyLoops(formula, flavour);
        parts.put("narrowed", flavour.single() ? "((FloatVector) values.convertShape(D2F, SPECIES, 0))" : "values");
        parts.put("widened", flavour.single() ? "((DoubleVector) values.convertShape(F2D, WIDE, 0))" : "values");
        parts.put("gather", loops.gather());
        parts.put("scatter", loops.scatter());
        parts.put("moment", loops.moment());
        return parts;
    }

    /** The parts of Term.java.txt, for a short-range term. */
    Map<String, String> termParts() {
        Map<String, String> parts = commonParts();
        parts.put("lookups", String.valueOf(formula.lookups().size()));
        return parts;
    }

    private Map<String, String> commonParts() {
        RunLayout layout = new RunLayout(formula);
        SiteCode site = new SiteCode(formula, layout, flavour);
        List<String> calls = new ArrayList<>();
        List<String> passes = new ArrayList<>();
        for (int pass = 0; pass < formula.passes().size(); pass++) {
            passes.add(new LoopCode(formula, flavour, pass, layout, site).method());
            calls.add("pass" + pass + "(from, to, skip, lanes);");
        }
        Map<String, String> parts = new HashMap<>();
        parts.put("class", flavour.prefix() + formula.name());
        parts.put("real", flavour.real());
        parts.put("Real", flavour.boxed());
        parts.put("columns", String.valueOf(formula.columns().size()));
        parts.put("results", String.valueOf(formula.results().size()));
        parts.put("runColumns", String.valueOf(layout.size()));
        parts.put("outOfLine", LoopCode.OUT_OF_LINE);
        parts.put("calls", LoopCode.indented(calls, 8));
        parts.put("fields", LoopCode.indented(site.fields(), 4));
        parts.put("constants", LoopCode.indented(site.constants(), 8));
        parts.put("start", LoopCode.indented(site.start(), 8));
        parts.put("finish", LoopCode.indented(site.finish(), 8));
        parts.put("passes", LoopCode.indented(passes, 4));
        return parts;
    }
}
