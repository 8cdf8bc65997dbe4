package org.ankh.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.ankh.model.Output;
import org.ankh.plan.Tolerances;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A sweep of tolerances proves little on systems whose clashes inflate the energy and the force. */
class SpecimenTest {
    @ParameterizedTest
    @EnumSource
    void hasNoClashes(Specimen specimen) {
        TestSystem system = specimen.generate(300, 1);
        Set<TestSystem.Pair> excluded = Set.copyOf(system.excluded());
        double closest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < system.atoms(); i++) {
            for (int j = 0; j < i; j++) {
                Point apart = point(system, i).minus(point(system, j));
                apart = system.cell().periodic() ? apart.wrapped(system.cell().lattice()) : apart;
                closest = excluded.contains(new TestSystem.Pair(j, i)) ? closest : Math.min(closest, apart.length());
            }
        }
        assertThat(closest).isGreaterThan(1.4);
    }

    @Test
    void waterIsSeededAndHydrogenBonded() {
        TestSystem water = Specimen.WATER.generate(300, 2);
        double energy =
                water.physical(water.exact(Output.ENERGY), Output.ENERGY).energy();
        // AMOEBA's liquid has −3.4 kcal/mol for each atom, and randomly turned molecules have none.
        assertThat(Tolerances.COULOMB * energy / water.atoms()).isBetween(-4.0, -2.0);
        assertThat(point(water, 7))
                .isEqualTo(point(Specimen.WATER.generate(300, 2), 7))
                .isNotEqualTo(point(Specimen.WATER.generate(300, 3), 7));
    }

    private static Point point(TestSystem system, int atom) {
        return new Point(
                system.positions().column(0)[atom],
                system.positions().column(1)[atom],
                system.positions().column(2)[atom]);
    }
}
