package example;

import org.ankh.solver.Box;
import org.ankh.solver.Sites;
import org.ankh.solver.Solver;

/** The Madelung constant of rock salt, from the eight ions of its cubic cell. */
final class RockSalt {
    private RockSalt() {}

    static double madelungConstant() {
        double[] positions = new double[3 * 8];
        double[] charges = new double[8];
        for (int ion = 0; ion < 8; ion++) {
            for (int axis = 0; axis < 3; axis++) {
                positions[3 * ion + axis] = (ion >> axis) & 1;
            }
            charges[ion] = Integer.bitCount(ion) % 2 == 0 ? 1 : -1;
        }
        Box box = Box.rectangular(2, 2, 2);
        Sites sites = Sites.of(positions, charges);
        try (Solver solver = Solver.builder().coulombConstant(1).tolerance(1e-6).planEnergy(box, sites)) {
            return -solver.energy(box, sites) / 4;
        }
    }
}
