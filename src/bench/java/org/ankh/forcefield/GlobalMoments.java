package org.ankh.forcefield;

import org.ankh.comm.Workers;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.Table;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;

/** Lends the benchmarks this package's frame rotation, for sums that know no local frames. */
public final class GlobalMoments {
    private GlobalMoments() {}

    /** The moments of the system's last term in the global frame, by atom. */
    public static Table of(Configuration unit) {
        Job job = new Job(Request.of(Algorithm.EWALD), Tolerances.DEFAULT, Copies.ONE, PolarizationMode.NONE, false);
        UnitSystem system = new UnitSystem(unit, job, new Workers(1));
        return system.moments(system.terms().size() - 1);
    }
}
