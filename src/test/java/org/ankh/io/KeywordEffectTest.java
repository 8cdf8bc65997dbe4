package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keywords count by what they do. The energies are those of Tinker 26.2's analyze, with converged dipoles and PME. */
class KeywordEffectTest {
    private static final double PERMANENT = -105.10119960;
    private static final double POLARIZATION = -19.97696362;

    @TempDir
    Path directory;

    private SystemFile open(String lines) {
        String key = "parameters " + Inputs.of("tinker/model.prm").toAbsolutePath() + "\n" + lines.replace(';', '\n');
        return SystemFile.reader(Inputs.of("tinker/cluster.xyz"))
                .key(Inputs.write(directory.resolve("a.key"), key))
                .open();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ligand -1 3;ele-lambda 0.5 | -83.43980831 | -10.69157251
            ligand 7,-4,6;ele-lambda 0.3 | -39.59065812 | -7.05036368
            ligand 7;ligand 8;ele-lambda 0.0 | -7.67795563 | -1.75536822
            mutate 8 4 3;ele-lambda 0.25 | -51.80918110 | -12.35490980
            charge 1 -0.8;charge 2 0.4;charge 3 1;charge 4 -1;chargeterm only;\
            ligand -1 3;ele-lambda 0.4 | -78.97007388 | 0
            a-axis 20;ewald;ligand -1 3;ele-lambda 0.5 | -85.98728576 | -10.29794100
            a-axis 20;ewald;group 1 7 8;group-inter;inactive 7 8 | -107.48309204 | -19.40978940
            polarization TCG0 | -105.10119960 | -21.92505245
            polarization OPT3;polarizeterm none | -105.10119960 | 0
            mpoleterm only | -105.10119960 | 0
            mpoleterm none | 0 | -19.97696362
            polarizeterm false | -105.10119960 | 0
            polarization none | -105.10119960 | 0
            """)
    void computes(String lines, double permanent, double polarization) {
        try (SystemFile file = open(lines)) {
            ForceFieldResult result = Inputs.exact(file);
            assertThat(result.permanent()).isCloseTo(permanent, within(5e-6));
            assertThat(result.polarization()).isCloseTo(polarization, within(5e-6));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ligand -7 99;ele-lambda 1.0 |
            chgpen 1 0.0 0.0;chgpen 2 2.0 0.0 |
            chgpen 1 2.0 4.0;chgpen 1 0.0 0.0 |
            bndcflux 1 2 0.0;angcflux 2 1 2 0 0 0 0 |
            angcflux 1 2 1 0.1 0.1 0.1 0.1 |
            bndcflux 1 2 0.1;chgflxterm none |
            exchpol 3 0.0 1.0 1.0 1;chgtrn 1 0 0;dipole 1 2 0 0.5 |
            group 1 -1 3;group 2 7 |
            group-molecule |
            group-inter |
            group 1 -1 3;group 2 -4 6;group 3 7;group-inter |
            group 1 -1 3;group-select 1 1 0.5;group-select 1 0 1.0 |
            inactive -1 3 |
            inactive 7 |
            active -4 8 |
            active-sphere 1 50.0 |
            external-field 0 0 0;exfld-freq 3;deform 0.5 |
            neighbor-groups;chg-buffer 0.05 |
            polar-alg 1;gkterm false;use-dipoles true;spacegroup P1;mlpot none;vdw-cutoff 9 |
            ligand 7;ele-lambda 1.5 | line 3: as in Tinker, an ele-lambda outside 0 to 1
            ligand 7;lambda 0.5 | line 3: as in Tinker's analyze, lambda is ignored
            ele-lambda 0.5 | line 2: ele-lambda has no effect
            polarizable 8 | line 2: polarizable is ignored
            solvate ASP | line 2: the force field also has a term for solvation
            spacegroup P212121 | the space group is not applied
            lambdaterm true | line 2: Force Field X's alchemical path
            polar-iter 3 | line 2: polar-iter is ignored
            mpole-cutoff 4 | line 2: mpole-cutoff is ignored
            chg-cutoff 4 | line 2: chg-cutoff is ignored
            """)
    void changesNothing(String lines, String notice) {
        try (SystemFile file = open(lines)) {
            assertThat(Inputs.exact(file).energy()).isCloseTo(PERMANENT + POLARIZATION, within(5e-6));
            assertThat(file.notices()).hasSize(notice == null ? 0 : 1).allMatch(text -> text.contains(notice));
        }
    }

    /** In Tinker, each of the groups and records here changes the energy. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            group 1 -1 3;group-inter | line 3: group-inter is not supported
            group-molecule;mpole-12-scale 0.5 | line 2: group-molecule is not supported
            group 1 -1 3;group-intra | line 3: group-intra is not supported
            group 1 7;group 2 8;group-select 1 2 0.0 | line 4: group-select is not supported
            inactive 7 8 | line 2: inactive is not supported
            active 1 | line 2: active is not supported
            active-sphere 0 0 0 1.5 | line 2: active-sphere is not supported
            chgpen 1 0 0;chgpen 1 2.0 4.0 | line 3: chgpen is not supported
            bndcflux 1 2 0.1 | line 2: bndcflux is not supported
            ligand 9 | line 2: there is no atom 9
            ligand -3 | line 2: the line ends before the end of the range
            ele-lambda half | line 2: the value of ele-lambda is 'half'
            """)
    void refuses(String lines, String cause) {
        assertThatThrownBy(() -> open(lines).close()).hasMessageContaining("a.key, " + cause);
    }
}
