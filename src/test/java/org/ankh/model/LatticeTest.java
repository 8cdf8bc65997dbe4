package org.ankh.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LatticeTest {
    @Property(tries = 200, seed = "7")
    void reductionFindsTheBoxBehindAnyShear(
            @ForAll @IntRange(min = -30, max = 30) int ab,
            @ForAll @IntRange(min = -30, max = 30) int ac,
            @ForAll @IntRange(min = -30, max = 30) int bc,
            @ForAll @IntRange(min = -2, max = 2) int ca) {
        Lattice sheared = Lattice.box(3, 5, 11)
                .combined(new double[] {1, 0, 0, ab, 1, 0, ac, bc, 1})
                .combined(new double[] {1, 0, ca, 0, 1, 0, 0, 0, 1});
        assertThat(IntStream.range(0, 3)
                        .mapToDouble(sheared.reduced()::length)
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {3, 5, 11}, within(1e-9));
    }
}
