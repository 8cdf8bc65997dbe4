package org.ankh.forcefield;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ankh.model.Cell;
import org.ankh.solver.Polarization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forces and virial against central differences of the energy. */
class DerivativesTest {
    private static final double STEP = 1e-4;
    private static final double BOUND = 2e-6;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "NONE, ''",
        "DIRECT, ''",
        "MUTUAL, ''",
        "MUTUAL, polarize 1 1.07 0.39 0.7 2 3; polarize 6 0.84 0.3 0.6 4; mutual-11-scale 0.5",
        "MUTUAL, ewald-boundary; charge 1 -0.4; charge 7 0.5; charge 9 1.0; chg-14-scale 0.5",
        "DIRECT, ewald-boundary",
        "MUTUAL, polarizeterm only"
    })
    void aMoleculeInASkewedCell(Polarization mode, String key) {
        check(mode, Sample.molecule(Cell.of(Sample.SKEWED)).read(folder, "ewald;" + key));
    }

    @Test
    void aMirroredMoleculeWithAnOpenBoundary() {
        check(
                Polarization.MUTUAL,
                new Sample(Cell.OPEN).addMolecule(new Random(3), -1, 0, 0, 0).read(folder, ""));
    }

    @Test
    void aChainBondedToItsOwnImage() {
        check(Polarization.MUTUAL, Sample.polymer().read(folder, Sample.POLYMER_KEY));
    }

    @Test
    void aLinearMoleculeWithAxialMoments() {
        Sample line = new Sample(Cell.OPEN)
                .add(6, new double[] {0, 0, 0}, 1)
                .add(7, new double[] {1.2, 0, 0}, 0, 2)
                .add(8, new double[] {2.3, 0, 0}, 1)
                .add(9, new double[] {1, 2.5, 1});
        String axial = "; 0 0 0.2; 0.1; 0 0.1; 0 0 -0.2;";
        String key = "multipole 6 7 8 -0.3" + axial + "multipole 7 6 8 0.1" + axial + "multipole 8 7 6 0.2" + axial;
        check(Polarization.MUTUAL, line.read(folder, key));
    }

    private static void check(Polarization mode, Configuration unit) {
        Outcome analytic = Outcome.of(Outcome.exact(mode, true), unit);
        int coordinates = analytic.forces().length;
        List<Configuration> frames = new ArrayList<>();
        for (int index = 0; index < coordinates + 9; index++) {
            frames.add(varied(unit, index, STEP));
            frames.add(varied(unit, index, -STEP));
        }
        List<Outcome> outcomes = Outcome.of(Outcome.exact(mode, false), 1, 1, frames);
        double[] slopes = new double[coordinates + 9];
        Arrays.setAll(
                slopes,
                i -> (outcomes.get(2 * i).total() - outcomes.get(2 * i + 1).total()) / (2 * STEP));
        double[] forces =
                Arrays.stream(slopes, 0, coordinates).map(slope -> -slope).toArray();
        double[] virial = Arrays.copyOfRange(slopes, coordinates, slopes.length);
        assertThat(Outcome.distance(analytic.forces(), forces)).isLessThan(BOUND * Outcome.norm(forces));
        assertThat(Outcome.distance(analytic.virial(), virial)).isLessThan(BOUND * Outcome.norm(virial));
    }

    /** Changes one coordinate or, beyond them, one component of a symmetric strain. */
    private static Configuration varied(Configuration unit, int index, double step) {
        int component = index - 3 * unit.positions().rows();
        if (component < 0) {
            return Outcome.displaced(unit, i -> i == index ? step : 0);
        }
        double[] strain = new double[9];
        strain[component] += step / 2;
        strain[component % 3 * 3 + component / 3] += step / 2;
        return Outcome.strained(unit, strain);
    }
}
