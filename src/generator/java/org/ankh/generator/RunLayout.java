package org.ankh.generator;

import java.util.ArrayList;
import java.util.List;

/**
 * Numbers the columns of a run, the buffer of sites j that a kernel's loops go through. The sites' values and results
 * come first, then the values looked up by type, and then scratch columns for values that pass between loops. Scratch
 * columns are reused, so that the run stays small enough for the first-level cache.
 */
final class RunLayout {
    private static final String FREE = "";

    private final String kernel;
    private final List<String> labels = new ArrayList<>();

    RunLayout(Formula formula) {
        kernel = formula.name();
        formula.columns().forEach(name -> labels.add("j." + name));
        formula.results().forEach(name -> labels.add("j." + name));
        formula.lookups().forEach(name -> labels.add("t." + name));
    }

    int size() {
        return labels.size();
    }

    int column(String label) {
        if (!labels.contains(label)) {
            throw new IllegalArgumentException(kernel + " reads " + label + ", which is not defined");
        }
        return labels.indexOf(label);
    }

    /** Takes a column that no other value has had. */
    int append(String label) {
        labels.add(label);
        return labels.size() - 1;
    }

    /** Takes a free column if there is one. */
    int reserve(String label) {
        int free = labels.indexOf(FREE);
        if (free < 0) {
            return append(label);
        }
        labels.set(free, label);
        return free;
    }

    void release(String label) {
        labels.set(column(label), FREE);
    }
}
