package org.ankh.fft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;

/** The length of a rank's vectors decides which transform it takes, so both must give the same values. */
class AxisTransformTest {
    @Property(seed = "1", tries = 60)
    void theFastTransformIsTheDirectOne(
            @ForAll @IntRange(min = 1, max = 30) int cells,
            @ForAll @IntRange(max = 5) int padding,
            @ForAll boolean back) {
        FourierAxis axis = new FourierAxis(cells, cells + padding, true);
        assertThat(apply(new AxisTransform.Fast(axis, 1), back))
                .containsExactly(apply(new AxisTransform.Direct(axis, 1, 1), back), within(1e-12));
    }

    private static double[] apply(AxisTransform transform, boolean back) {
        double[] values = new Random(1).doubles(80, -1, 1).toArray();
        RealArray in = new Arithmetic(false, false).array(values.length);
        RealArray out = new Arithmetic(false, false).array(values.length);
        in.load(0, values.length, values, 0);
        transform.apply(back, in, 0, 2, out, 0, 2);
        out.addTo(0, values.length, values, 0);
        return values;
    }
}
