package org.ankh.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ankh.io.frame.InputFiles;

/** The files of a small system, by name. The first holds the coordinates. */
record Sample(Map<String, String> files) {
    /** A water molecule and an ion with every kind of record. */
    static final Sample TINKER = of("a.xyz", """
                 4  Water and sodium
                12.000000   13.000000   14.000000   90.000000   90.000000   90.000000
                 1  O      1.000000   -2.000000   -3.000000     1     2     3
                 2  H      1.960000   -2.000000   -3.000000     2     1
                 3  H      0.760000   -1.070000   -3.000000     2     1
                 4  Na     4.250000   -4.500000   -0.750000     3
            """, "a.key", """
            parameters model
            ewald
            """, "model.prm", """
            electric 332.0
            mpole-13-scale 0.25
            atom 1 1 O "Water O" 8 15.999 2
            atom 2 2 H "Water H" 1 1.008 1
            atom 3 3 Na "Sodium" 11 22.99 0
            multipole 1 -2 -2 -0.50
                0.00 -0.01 0.10
                0.30
                0.01 -0.40
                0.02 -0.03 0.10
            multipole 2 1 2 0.25
                -0.04 0.00 -0.06
                -0.03
                0.00 -0.10
                0.00 0.00 0.13
            multipole 3 1.00
                0.00 0.00 0.00
                0.00
                0.00 0.00
                0.00 0.00 0.00
            polarize 1 0.80 0.39 2
            polarize 2 0.50 0.39 1
            polarize 3 0.12 0.20
            """);

    static final Sample EXTENDED_XYZ = of("a.extxyz", """
            2
            Lattice="9.0 0.0 0.0 1.0 8.0 0.0 0.0 0.0 7.0" \
            Properties=species:S:1:pos:R:3:charge:R:1:dipole:R:3 pbc="T T T"
            Na 0.500 -1.250 -2.000 0.750 -0.100 0.200 0.300
            Cl 3.000 -2.500 -0.125 -0.750 0.000 -0.400 0.125
            """);

    static final Sample PQR = of("a.pqr", """
            REMARK   Water and sodium
            CRYST1   20.000   21.000   22.000  90.00 100.00  90.00 P 1           1
            ATOM      1  O   WAT A   1       1.000  -2.000  -3.000 -0.8340 1.5000
            ATOM      2  H1  WAT A   1       1.960  -2.000  -3.000  0.4170 1.0000
            HETATM    3 NA    NA     2       4.250  -4.500  -0.750  1.0000 1.2000
            END
            """);

    static final Sample PAPER = of("a.xyz", """
            2 Two sites
            10.0 10.0 10.0 90.0 90.0 90.0
            1 O 1.000 -2.000 -3.000 1
            2 H 1.960 -2.000 -3.000 2
            """, "a.moments", """
            10.0
            -0.5 0.1 -0.2 0.3 0.3 0.01 0.02 0.01 -0.4 -0.03 0.02 -0.03 0.1
            0.5 0.0 0.0 -0.1 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0
            """);

    static final List<Sample> ALL = List.of(TINKER, EXTENDED_XYZ, PQR, PAPER);

    static Sample of(String... namesAndTexts) {
        Map<String, String> files = new LinkedHashMap<>();
        for (int i = 0; i < namesAndTexts.length; i += 2) {
            files.put(namesAndTexts[i], namesAndTexts[i + 1]);
        }
        return new Sample(files);
    }

    String name() {
        return files.keySet().iterator().next();
    }

    String coordinates() {
        return files.get(name());
    }

    Sample with(String name, String text) {
        Map<String, String> changed = new LinkedHashMap<>(files);
        changed.put(name, text);
        return new Sample(changed);
    }

    Sample withKey(String lines) {
        return with("a.key", files.get("a.key") + lines + "\n");
    }

    /** Replaces text wherever it occurs, which it must. */
    Sample replace(String text, String replacement) {
        Map<String, String> changed = new LinkedHashMap<>(files);
        changed.replaceAll((name, content) -> content.replace(text, replacement));
        if (changed.equals(files)) {
            throw new AssertionError("the sample lacks " + text);
        }
        return new Sample(changed);
    }

    /** Adds another sample's coordinates as a further frame. */
    Sample then(Sample next) {
        return with(name(), coordinates() + next.coordinates());
    }

    InputFiles write(Path directory, Function<String, byte[]> encoding) {
        try {
            for (Map.Entry<String, String> file : files.entrySet()) {
                Path path = directory.resolve(file.getKey());
                Files.createDirectories(path.getParent());
                Files.write(path, encoding.apply(file.getValue()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Path moments = files.containsKey("a.moments") ? directory.resolve("a.moments") : null;
        return new InputFiles(directory.resolve(name()), null, moments, null, false);
    }

    InputFiles write(Path directory) {
        return write(directory, text -> text.getBytes(StandardCharsets.UTF_8));
    }

    Reading read(Path directory) {
        return Reading.of(write(directory));
    }
}
