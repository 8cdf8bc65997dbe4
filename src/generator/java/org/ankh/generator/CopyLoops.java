package org.ankh.generator;

import java.util.ArrayList;
import java.util.List;

/**
 * Writes the loops of a near-field kernel that copy sites from a tile to a run and results back, and the virial's sum.
 */
record CopyLoops(Formula formula, Flavour flavour) {
    String gather() {
        List<String> body = new ArrayList<>();
        for (int c = 0; c < formula.columns().size(); c++) {
            body.add(flavour.store(flavour.load("tile", inTile(c)), "run", inRun(c)));
        }
        return loop(List.of(), body, List.of());
    }

    String scatter() {
        List<String> body = new ArrayList<>();
        for (int result = 0; result < formula.results().size(); result++) {
            int c = formula.columns().size() + result;
            String sum = flavour.apply("+", List.of(flavour.load("tile", inTile(c)), flavour.load("run", inRun(c))));
            body.add(flavour.store(sum, "tile", inTile(c)));
            body.add(flavour.store("zero", "run", inRun(c)));
        }
        return loop(List.of("zero"), body, List.of());
    }

    String moment() {
        List<String> sums = List.of("x", "y", "z");
        List<String> body = new ArrayList<>();
        List<String> after = new ArrayList<>();
        body.add(flavour.type() + " value = " + flavour.load("tile", "base + row + k") + ";");
        for (int axis = 0; axis < 3; axis++) {
            String sum = sums.get(axis);
            body.add(sum + " = " + flavour.plus(sum, "*", List.of("value", flavour.load("tile", inTile(axis)))) + ";");
            after.add(flavour.store(flavour.settled(sum), "run", axis + " * STRIDE"));
        }
        return loop(sums, body, after);
    }

    private static String inTile(int column) {
        return column + " * stride + row + k";
    }

    private static String inRun(int column) {
        return column + " * STRIDE + ORIGIN + (at + k & MASK)";
    }

    private String loop(List<String> zeros, List<String> body, List<String> after) {
        if (body.isEmpty()) {
            return "";
        }
        List<String> lines = new ArrayList<>();
        lines.add(LoopCode.OUT_OF_LINE);
        lines.add(flavour.real() + "[] tile = this.tile;");
        lines.add(flavour.real() + "[] run = this.run;");
        lines.add("int stride = this.stride;");
        zeros.forEach(name -> lines.add(flavour.type() + " " + name + " = " + flavour.zero() + ";"));
        lines.add("for (int k = 0; k < count; k = " + flavour.next("k") + ") {");
        lines.add(LoopCode.indented(body, 4) + "}");
        lines.addAll(after);
        return LoopCode.indented(lines, 8);
    }
}
