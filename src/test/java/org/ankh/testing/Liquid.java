package org.ankh.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.ankh.model.Lattice;
import org.ankh.plan.Tolerances;

/**
 * Packs copies of a molecule at random, then relaxes them by a short Monte Carlo run on a crude potential. That removes
 * overlaps and forms hydrogen bonds, without which the energy that tolerances refer to would be near zero.
 *
 * @param volume per molecule, in Å³
 * @param polarity scales the charges during the run, to stand in for the higher moments
 */
record Liquid(Molecule molecule, double volume, double polarity) {
    static final Liquid WATER = new Liquid(Molecules.WATER, 29.9, 1.9);
    static final Liquid CHARGE_WATER = new Liquid(Molecules.CHARGE_WATER, 29.9, 1.2);
    static final Liquid METHANOL = new Liquid(Molecules.METHANOL, 67.3, 1.9);
    static final Liquid BENZENE = new Liquid(Molecules.BENZENE, 148, 4);
    static final Liquid NITROGEN = new Liquid(Molecules.NITROGEN, 57.6, 0);
    static final Liquid UREA = new Liquid(Molecules.UREA, 76, 1.2);

    private static final int SWEEPS = 60;
    private static final int FEWEST_MOVES = 4000;
    private static final double CUTOFF = 5.5;
    private static final double KT = 0.3;
    private static final double REPULSION = 0.6;

    /** Molecules stay this near their first place, which keeps the neighbour lists and a droplet's shape. */
    private static final double TETHER = 1.2;

    private record Neighbour(int index, Point shift) {}

    /** The number of molecules nearest to a number of atoms. */
    int count(int atoms) {
        return Math.max(1, Math.round((float) atoms / molecule.size()));
    }

    /** Fills the part of a cell whose third fractional coordinate is below {@code share}. */
    List<Molecule> fill(Lattice lattice, double share, Random random) {
        int count = (int) Math.max(1, Math.round(share * lattice.volume() / volume));
        return pack(
                count,
                lattice.reduced(),
                () -> Point.at(lattice, random.nextDouble(), random.nextDouble(), share * random.nextDouble()),
                random);
    }

    /** A ball about the origin. */
    List<Molecule> droplet(int atoms, Random random) {
        double radius = Math.cbrt(3 * count(atoms) * volume / (4 * Math.PI));
        double room = 4 * radius + 50;
        return pack(
                count(atoms),
                Lattice.box(room, room, room),
                () -> Point.gaussian(random, 1).unit().times(radius * Math.cbrt(random.nextDouble())),
                random);
    }

    private List<Molecule> pack(int count, Lattice lattice, Supplier<Point> places, Random random) {
        List<Point> homes = scatter(count, lattice, places);
        Molecule[] molecules = homes.stream()
                .map(home -> molecule.tumbled(random, 9, home).tumbled(random, 9, home))
                .toArray(Molecule[]::new);
        List<List<Neighbour>> neighbours = neighbours(homes, lattice);
        for (int sweep = 0; sweep < Math.max(SWEEPS, FEWEST_MOVES / count / 3); sweep++) {
            for (int i = 0; i < count; i++) {
                relax(molecules, i, homes.get(i), neighbours.get(i), random);
            }
        }
        return List.of(molecules);
    }

    /** Random sequential placement, with a spacing that gives way if the region jams. */
    private List<Point> scatter(int count, Lattice lattice, Supplier<Point> places) {
        List<Point> homes = new ArrayList<>();
        double spacing = 0.8 * Math.cbrt(volume);
        for (int failures = 0; homes.size() < count; failures++) {
            Point place = places.get();
            double least = spacing * (1 - failures * 1e-4);
            int clear = 0;
            while (clear < homes.size()
                    && homes.get(clear).minus(place).wrapped(lattice).length() > least) {
                clear++;
            }
            if (clear == homes.size()) {
                homes.add(place);
                failures = 0;
            }
        }
        return homes;
    }

    private List<List<Neighbour>> neighbours(List<Point> homes, Lattice lattice) {
        double reach = Math.max(CUTOFF + 0.5, 2 * molecule.extent() + 2 * TETHER + 1.5);
        List<Point> images = images(lattice, reach);
        List<List<Neighbour>> lists = new ArrayList<>();
        homes.forEach(home -> lists.add(new ArrayList<>()));
        for (int i = 0; i < homes.size(); i++) {
            for (int j = 0; j <= i; j++) {
                Point apart = homes.get(j).minus(homes.get(i));
                Point nearest = apart.wrapped(lattice);
                for (Point image : images) {
                    double distance = nearest.plus(image).length();
                    if (distance < reach && distance > 0) {
                        Point shift = nearest.plus(image).minus(apart);
                        lists.get(i).add(new Neighbour(j, shift));
                        lists.get(j).add(new Neighbour(i, shift.times(-1)));
                    }
                }
            }
        }
        return lists;
    }

    private static List<Point> images(Lattice lattice, double reach) {
        int[] last = new int[3];
        Arrays.setAll(last, index -> (int) (reach / lattice.height(index) + 0.5));
        List<Point> images = new ArrayList<>();
        for (int u = -last[0]; u <= last[0]; u++) {
            for (int v = -last[1]; v <= last[1]; v++) {
                for (int w = -last[2]; w <= last[2]; w++) {
                    images.add(Point.at(lattice, u, v, w));
                }
            }
        }
        return images;
    }

    /** Metropolis steps of one molecule: a long, a medium and a short one. */
    private void relax(Molecule[] molecules, int i, Point home, List<Neighbour> neighbours, Random random) {
        double energy = energy(molecules, i, neighbours);
        for (double step : new double[] {1, 0.4, 0.15}) {
            Molecule before = molecules[i];
            Point centre = before.centre().plus(Point.gaussian(random, 0.35 * step));
            if (centre.minus(home).length() < TETHER) {
                molecules[i] = before.tumbled(random, 1.5 * step, centre);
                double trial = energy(molecules, i, neighbours);
                if (random.nextDouble() < Math.exp((energy - trial) / KT)) {
                    energy = trial;
                } else {
                    molecules[i] = before;
                }
            }
        }
    }

    /** Soft spheres, and Coulomb's law tapered by (1 − r²/cutoff²)², in kcal/mol. */
    private double energy(Molecule[] molecules, int i, List<Neighbour> neighbours) {
        Molecule.Type[] types = molecule.types().toArray(Molecule.Type[]::new);
        double coulomb = Tolerances.COULOMB * polarity * polarity;
        double energy = 0;
        for (Neighbour neighbour : neighbours) {
            Point[] others = molecules[neighbour.index()].points();
            for (int a = 0; a < types.length; a++) {
                Point own = molecules[i].points()[a].minus(neighbour.shift());
                for (int b = 0; b < types.length; b++) {
                    Point apart = others[b].minus(own);
                    double squared = apart.dot(apart);
                    if (squared < CUTOFF * CUTOFF) {
                        double contact = types[a].radius() + types[b].radius();
                        double inverse = 1 / squared;
                        double ratio = contact * contact * inverse;
                        double taper = 1 - squared * (1 / (CUTOFF * CUTOFF));
                        energy += REPULSION * (ratio * ratio * ratio) * (ratio * ratio * ratio)
                                + coulomb * types[a].charge() * types[b].charge() * taper * taper * Math.sqrt(inverse);
                    }
                }
            }
        }
        return energy;
    }
}
