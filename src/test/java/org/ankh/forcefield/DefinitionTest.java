package org.ankh.forcefield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The energies and dipoles against the force field's definition. */
class DefinitionTest {
    @TempDir
    Path folder;

    private Configuration twoMolecules(Cell cell, String key) {
        return Sample.molecule(cell)
                .addMolecule(new Random(2), -1, 0.5, 3.9, 2.1)
                .read(folder, key);
    }

    @Test
    void theSampleHasEveryKindOfFrameAndDistinctDipoleSets() {
        Configuration unit = twoMolecules(Cell.OPEN, "");
        PermanentMoments term = unit.topology().terms().get(0);
        assertThat(IntStream.range(0, 9).mapToObj(term::frame)).contains(LocalFrame.values());
        DenseModel model = new DenseModel(unit);
        double[] d = model.induced(PairScales::d, true);
        assertThat(Outcome.distance(d, model.induced(PairScales::p, true))).isGreaterThan(0.2 * Outcome.norm(d));
    }

    @ParameterizedTest
    @CsvSource({
        "MUTUAL, ''",
        "DIRECT, ''",
        "MUTUAL, polarize 1 1.07 0.39 0.7 2 3; polarize 6 0.84 0.3 0.6 4",
        "MUTUAL, polpair 9 1 0.2; polarize 9 0.8 0.0",
        "MUTUAL, mutual-11-scale 0.5; direct-12-scale 0.3; polar-14-intra 0.2; dielectric 2"
    })
    void anOpenSystemMatchesTheDenseModel(Polarization mode, String key) {
        Configuration unit = twoMolecules(Cell.OPEN, key);
        DenseModel model = new DenseModel(unit);
        boolean mutual = mode == Polarization.MUTUAL;
        Outcome outcome = Outcome.of(Outcome.exact(mode, false), unit);
        assertThat(outcome.permanent()).isCloseTo(model.permanentEnergy(), withinPercentage(1e-9));
        assertThat(outcome.polarization()).isCloseTo(model.polarizationEnergy(mutual), withinPercentage(1e-6));
        double[] dipoles = model.induced(PairScales::d, mutual);
        assertThat(Outcome.distance(outcome.dipoles(), dipoles)).isLessThan(1e-5 * Outcome.norm(dipoles));
    }

    @Test
    void aVacuumSurfaceCancelsTheFieldOfDistantImages() {
        String neutral = "ewald; multipole 9 0.15; 0 0 0; 0; 0 0; 0 0 0";
        Job job = Outcome.exact(Polarization.MUTUAL, false);
        Cell wide = Cell.of(Lattice.box(150, 150, 150));
        Outcome alone = Outcome.of(job, twoMolecules(Cell.OPEN, neutral.replace("ewald", "")));
        Outcome tinfoil = Outcome.of(job, twoMolecules(wide, neutral));
        Outcome vacuum = Outcome.of(job, twoMolecules(wide, neutral + "; ewald-boundary"));
        assertThat(vacuum.permanent())
                .isCloseTo(alone.permanent(), within(0.03 * Math.abs(tinfoil.permanent() - alone.permanent())));
        assertThat(vacuum.polarization())
                .isCloseTo(
                        alone.polarization(), within(0.03 * Math.abs(tinfoil.polarization() - alone.polarization())));
    }

    @Test
    void chargesAndMultipolesDoNotSeeEachOther() {
        String charges = "ewald; charge 1 -0.4; charge 7 0.5; charge 9 1.0";
        Job job = Outcome.exact(Polarization.MUTUAL, false);
        Outcome both = Outcome.of(job, Sample.molecule(Cell.of(Sample.SKEWED)).read(folder, charges));
        Outcome first =
                Outcome.of(job, Sample.molecule(Cell.of(Sample.SKEWED)).read(folder, charges + "; chargeterm only"));
        Outcome second = Outcome.of(job, Sample.molecule(Cell.of(Sample.SKEWED)).read(folder, "ewald"));
        assertThat(Math.abs(first.permanent())).isGreaterThan(1);
        assertThat(both.permanent()).isCloseTo(first.permanent() + second.permanent(), within(1e-9));
        assertThat(both.polarization()).isCloseTo(second.polarization(), withinPercentage(1e-6));
    }

    @Test
    void aSystemWithoutMomentsHasNoEnergy() {
        Job job = new Job(Request.of(Method.AUTO), Tolerances.DEFAULT, Copies.ONE, Polarization.NONE, true);
        Outcome outcome = Outcome.of(job, twoMolecules(Cell.OPEN, "nonbondterm none"));
        assertThat(outcome.total()).isCloseTo(0, within(0.0));
        assertThat(Outcome.norm(outcome.forces())).isZero();
    }
}
