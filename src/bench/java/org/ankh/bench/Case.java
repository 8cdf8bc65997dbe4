package org.ankh.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * One thing to time.
 *
 * @param system the name of a Tinker input, without its extension
 * @param copies as for {@code --replicate}
 * @param options for the product, beyond those that the other components imply
 */
record Case(String system, String copies, Workload workload, List<String> options) {
    static final String SINGLE = "1x1x1";

    /** What an evaluation computes. */
    enum Workload {
        ENERGY(1),
        FORCES(2),
        POLARIZED_ENERGY(10),
        POLARIZED_FORCES(12);

        /** Rough microseconds per atom, from which repeat counts follow. */
        final int cost;

        Workload(int cost) {
            this.cost = cost;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    static Case of(String system, Workload workload) {
        return new Case(system, SINGLE, workload, List.of());
    }

    /** The energy of tiled water: 12,000 atoms for each copy. */
    static Case water(String copies) {
        return new Case("waterhuge", copies, Workload.ENERGY, List.of());
    }

    Case with(Workload other) {
        return new Case(system, copies, other, options);
    }

    Case with(String option, Object... values) {
        List<String> more = new ArrayList<>(options);
        more.add(option);
        Arrays.stream(values).map(Object::toString).forEach(more::add);
        return new Case(system, copies, workload, more);
    }

    double option(String name, double otherwise) {
        return options.contains(name) ? Double.parseDouble(options.get(options.indexOf(name) + 1)) : otherwise;
    }

    int copyCount() {
        return Arrays.stream(copies.split("x")).mapToInt(Integer::parseInt).reduce(1, (a, b) -> a * b);
    }

    int cores() {
        return (int) (option("--ranks", 1) * option("--threads", 1));
    }

    boolean forces() {
        return workload == Workload.FORCES || workload == Workload.POLARIZED_FORCES;
    }

    boolean polarized() {
        return workload == Workload.POLARIZED_ENERGY || workload == Workload.POLARIZED_FORCES;
    }

    @Override
    public String toString() {
        String tiled = "`" + system + "`" + (copies.equals(SINGLE) ? "" : " " + copies);
        return tiled + ", " + workload + (options.isEmpty() ? "" : ", `" + String.join(" ", options) + "`");
    }
}
