package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.ankh.plan.Tolerances;
import org.junit.jupiter.api.Test;

class KernelChoiceTest {
    @Test
    void eachKindOfFurtherWorkTipsASmallJobToTheVectorKernels() {
        Tolerances usual = Tolerances.DEFAULT;
        assertThat(KernelChoice.portable(8000, false, false, usual, 1)).isTrue();
        assertThat(KernelChoice.portable(80_000, false, false, usual, 1)).isFalse();
        assertThat(KernelChoice.portable(8000, true, false, usual, 1)).isFalse();
        assertThat(KernelChoice.portable(8000, false, true, usual, 1)).isFalse();
        assertThat(KernelChoice.portable(8000, false, false, new Tolerances(1e-8, usual.force()), 1))
                .isFalse();
        assertThat(KernelChoice.portable(8000, false, false, usual, 100)).isFalse();
    }
}
