package org.ankh.forcefield;

import org.ankh.forcefield.topology.Copies;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.parallel.Team;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;

/** Lends the benchmarks this package's frame rotation, for sums that know no local frames. */
public final class GlobalMoments {
    private GlobalMoments() {}

    /** The moments of the system's last term in the global frame, by atom. */
    public static Table of(Configuration unit) {
        Job job = new Job(Request.of(Method.EWALD), Tolerances.DEFAULT, Copies.ONE, Polarization.NONE, false);
        ForceFieldStep electrostatics = unit.start(Team.serial(), job);
        Table rotated = electrostatics
                .current()
                .sources()
                .get(electrostatics.current().sources().size() - 1)
                .rotate();
        long[] atoms = electrostatics.homeAtoms();
        Table moments = new Table(Moments.QUADRUPOLES.columns(), atoms.length);
        for (int column = 0; column < rotated.columns(); column++) {
            for (int row = 0; row < atoms.length; row++) {
                moments.column(column)[(int) atoms[row]] = rotated.column(column)[row];
            }
        }
        return moments;
    }
}
