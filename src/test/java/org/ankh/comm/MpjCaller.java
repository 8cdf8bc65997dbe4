package org.ankh.comm;

import java.util.Arrays;
import java.util.stream.IntStream;
import mpi.Intracomm;
import mpi.MPI;
import mpi.Request;
import org.ankh.solver.Box;
import org.ankh.solver.Method;
import org.ankh.solver.Result;
import org.ankh.solver.Sites;
import org.ankh.solver.Solver;

/**
 * An MD code under {@code mpjrun}, for {@code cluster-tests}. The even and the odd ranks each solve their own rock
 * salt crystal, while a receive of the caller's own is open to any message.
 */
public final class MpjCaller {
    private static final double MADELUNG = 1.747564594633182;
    private static final int SIDE = 8;
    private static final double TOLERANCE = 1e-3;

    private MpjCaller() {}

    public static void main(String[] arguments) {
        MPI.Init(arguments);
        int world = MPI.COMM_WORLD.Rank();
        Intracomm group = MPI.COMM_WORLD.Split(world % 2, world);
        double[] own = new double[1];
        Request open = group.Irecv(own, 0, 1, MPI.DOUBLE, MPI.ANY_SOURCE, MPI.ANY_TAG);
        boolean right = solve(group, 2.8 + world % 2);
        group.Send(new double[] {42}, 0, 1, MPI.DOUBLE, (group.Rank() + 1) % group.Size(), 0);
        open.Wait();
        System.out.println("caller " + world + (right && own[0] == 42 ? " is right" : " is wrong"));
        MPI.Finalize();
    }

    /** The potential at an ion of charge q is -q M / spacing. */
    private static boolean solve(Intracomm group, double spacing) {
        int[] ions = IntStream.range(0, SIDE * SIDE * SIDE)
                .filter(ion -> ion % 3 % group.Size() == group.Rank())
                .toArray();
        double[] positions = Arrays.stream(ions)
                .flatMap(MpjCaller::indices)
                .mapToDouble(index -> spacing * index)
                .toArray();
        double[] charges = Arrays.stream(ions)
                .mapToDouble(ion -> 1 - 2 * (indices(ion).sum() % 2))
                .toArray();
        Box box = Box.rectangular(SIDE * spacing, SIDE * spacing, SIDE * spacing);
        Sites sites = Sites.of(positions, charges);
        Solver.Builder builder = Solver.builder().communicator(new MpjCommunicator(group));
        builder.method(Method.FMM).tolerance(TOLERANCE).forceTolerance(10 * TOLERANCE);
        try (Solver solver = builder.coulombConstant(1).plan(box, sites)) {
            double potential = -MADELUNG / spacing;
            double energy = solver.energy(box, sites) / (SIDE * SIDE * SIDE);
            double[] potentials = solver.fields(box, sites, new Result()).potential();
            return Math.abs(energy / (potential / 2) - 1) < TOLERANCE
                    && IntStream.range(0, ions.length)
                            .allMatch(i -> Math.abs(potentials[i] / (charges[i] * potential) - 1) < 100 * TOLERANCE);
        }
    }

    private static IntStream indices(int ion) {
        return IntStream.of(ion % SIDE, ion / SIDE % SIDE, ion / (SIDE * SIDE));
    }
}
