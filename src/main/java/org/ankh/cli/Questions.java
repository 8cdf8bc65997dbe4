package org.ankh.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ankh.io.map.MapFormat;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The options that ask for more than the energy and the forces.
 *
 * @param row the one group whose energies are wanted, or null for all
 * @param spacing of the map, in Å
 */
record Questions(
        @Nullable Path atomEnergies,
        @Nullable Path groups,
        @Nullable String row,
        @Nullable Path potentials,
        @Nullable Path probes,
        @Nullable Path map,
        double spacing,
        @Nullable Path plot) {
    private static final double SPACING = 0.5;

    /** Each option with its label and its help. */
    static final List<List<String>> OPTIONS = List.of(
            List.of("--atom-energies", "FILE", "Write the permanent and the polarization energy of each atom."),
            List.of("--groups", "FILE", "Add the energies between groups, from lines such as: ligand 1-42 57"),
            List.of("--group-row", "NAME", "Only that group against all, which costs one pass instead of one each."),
            List.of("--potentials", "FILE", "Write the potential and the field at each atom, or at each probe."),
            List.of("--probes", "FILE", "Points for --potentials, as x y z on each line."),
            List.of("--map", "FILE", "Write the potential on a grid, as .dx or .cube; of several frames, its mean."),
            List.of("--spacing", "X", "The map's longest step in Angstrom. Default: " + SPACING + "."),
            List.of("--plot", "FILE", "Draw the energy terms, or the groups' energies, by frame in a .png."));

    /** From the options by name. Throws {@link InputException} for bad usage. */
    static Questions of(Function<String, Option> get) {
        for (List<String> pair : List.of(
                List.of("--group-row", "--groups"),
                List.of("--probes", "--potentials"),
                List.of("--spacing", "--map"))) {
            if (get.apply(pair.get(0)).given() && !get.apply(pair.get(1)).given()) {
                throw new InputException(pair.get(0) + " needs " + pair.get(1) + " too");
            }
        }
        return new Questions(
                get.apply("--atom-energies").path(),
                get.apply("--groups").path(),
                get.apply("--group-row").text(),
                get.apply("--potentials").path(),
                get.apply("--probes").path(),
                get.apply("--map").path(),
                get.apply("--spacing").number(SPACING),
                get.apply("--plot").path());
    }

    Questions {
        if (!(spacing > 0 && Double.isFinite(spacing))) {
            throw new InputException("--spacing needs a positive length, not " + spacing);
        }
        if (plot != null && !plot.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
            throw new InputException(plot + ": a plot's name must end in .png");
        }
        if (map != null) {
            MapFormat.of(map);
        }
    }

    /** Whether the solver's own plan must be good for each atom. */
    boolean splitEnergy() {
        return atomEnergies != null || groups != null;
    }

    /** Whether anything is to be computed. */
    boolean any() {
        return splitEnergy() || potentials != null || map != null;
    }

    List<Path> inputs() {
        return Stream.of(groups, probes).filter(Objects::nonNull).toList();
    }
}
