package org.ankh.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ankh.model.InputException;
import org.ankh.report.MeanMap;
import org.jspecify.annotations.Nullable;

/**
 * The options that ask for more than the energy and the forces. {@link AnalysisRun} computes what they ask for.
 *
 * @param row the name of the one group whose energies are wanted, or null for all
 * @param spacing the map's longest step, in Å
 */
record AnalysisOptions(
        @Nullable Path atomEnergies,
        @Nullable Path groups,
        @Nullable String row,
        @Nullable Path potentials,
        @Nullable Path probes,
        @Nullable Path map,
        double spacing,
        @Nullable Path plot) {
    static final double SPACING = 0.5;

    /** Reads the options through a look-up by name. Throws {@link InputException} for bad usage. */
    static AnalysisOptions of(Function<String, OptionValue> get) {
        for (List<String> pair : List.of(
                List.of("--group-row", "--groups"),
                List.of("--probes", "--potentials"),
                List.of("--spacing", "--map"))) {
            if (get.apply(pair.get(0)).given() && !get.apply(pair.get(1)).given()) {
                throw new InputException(pair.get(0) + " needs " + pair.get(1) + " too");
            }
        }
        return new AnalysisOptions(
                get.apply("--atom-energies").path(),
                get.apply("--groups").path(),
                get.apply("--group-row").text(),
                get.apply("--potentials").path(),
                get.apply("--probes").path(),
                get.apply("--map").path(),
                get.apply("--spacing").number(SPACING),
                get.apply("--plot").path());
    }

    AnalysisOptions {
        if (!(spacing > 0 && Double.isFinite(spacing))) {
            throw new InputException("--spacing needs a positive length, not " + spacing);
        }
        if (plot != null && !plot.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
            throw new InputException(plot + ": a plot's name must end in .png");
        }
        if (map != null) {
            MeanMap.checkName(map);
        }
    }

    /** Whether the energy is to be split by atom or by group. */
    boolean splitEnergy() {
        return atomEnergies != null || groups != null;
    }

    /** Whether any analysis is to be computed. A plot only draws what is there. */
    boolean any() {
        return splitEnergy() || potentials != null || map != null;
    }

    /** The files that the analyses read. */
    List<Path> inputs() {
        return Stream.of(groups, probes).filter(Objects::nonNull).toList();
    }
}
