package org.ankh.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;

/**
 * Makes examples/water.xyz: 216 rigid molecules at 0.997 g/cm³, melted from a lattice by Metropolis Monte Carlo at
 * 298 K with the TIP3P potential. Run it with {@code java @target/bench.args org.ankh.examples.WaterBox FILE}.
 */
final class WaterBox {
    static final double EDGE = 18.643;
    private static final int PER_EDGE = 6;
    private static final int MOLECULES = PER_EDGE * PER_EDGE * PER_EDGE;
    private static final int SWEEPS = 4000;
    private static final double KT = 0.5922;
    private static final double CUTOFF = 9;
    private static final double[] CHARGES = {-0.834, 0.417, 0.417};
    private static final double BOND = 0.9572;
    private static final double HALF_ANGLE = Math.toRadians(104.52 / 2);

    private final Random random = new Random(216);
    /** For each molecule x, y, z of O, H and H. */
    private final double[][] molecules = new double[MOLECULES][];

    private WaterBox() {
        double across = BOND * StrictMath.sin(HALF_ANGLE);
        double along = BOND * StrictMath.cos(HALF_ANGLE);
        for (int m = 0; m < MOLECULES; m++) {
            molecules[m] = new double[] {0, 0, 0, across, 0, along, -across, 0, along};
            int place = m;
            for (int axis = 0; axis < 3; axis++) {
                move(molecules[m], axis, EDGE * (place % PER_EDGE + 0.5) / PER_EDGE, 2 * Math.PI * random.nextDouble());
                place /= PER_EDGE;
            }
        }
    }

    public static void main(String[] arguments) throws IOException {
        WaterBox box = new WaterBox();
        for (int step = 0; step < SWEEPS * MOLECULES; step++) {
            box.tryMove(step % MOLECULES);
        }
        Files.writeString(Path.of(arguments[0]), box.text());
    }

    private void tryMove(int m) {
        double[] trial = molecules[m].clone();
        move(trial, random.nextInt(3), 0.7 * (random.nextDouble() - 0.5), random.nextDouble() - 0.5);
        double change = energy(m, trial) - energy(m, molecules[m]);
        if (random.nextDouble() < StrictMath.exp(-change / KT)) {
            molecules[m] = trial;
        }
    }

    /** Shifts a molecule along an axis, within the cell, and turns it about that axis through its oxygen. */
    private static void move(double[] molecule, int axis, double distance, double angle) {
        double shift = distance - EDGE * Math.floor((molecule[axis] + distance) / EDGE);
        int b = (axis + 1) % 3;
        int c = (axis + 2) % 3;
        for (int atom = 0; atom < 9; atom += 3) {
            double u = molecule[atom + b] - molecule[b];
            double v = molecule[atom + c] - molecule[c];
            molecule[atom + axis] += shift;
            molecule[atom + b] = molecule[b] + u * StrictMath.cos(angle) - v * StrictMath.sin(angle);
            molecule[atom + c] = molecule[c] + u * StrictMath.sin(angle) + v * StrictMath.cos(angle);
        }
    }

    /** In kcal/mol, of molecule m at a given place with the nearest images of the others. */
    private double energy(int m, double[] own) {
        double energy = 0;
        double[] shift = new double[3];
        for (int n = 0; n < MOLECULES; n++) {
            double[] other = molecules[n];
            for (int axis = 0; axis < 3; axis++) {
                shift[axis] = EDGE * Math.rint((own[axis] - other[axis]) / EDGE);
            }
            double squared = squared(own, 0, other, 0, shift);
            if (n != m && squared < CUTOFF * CUTOFF) {
                double sixth = 1 / (squared * squared * squared);
                energy += (582_000 * sixth - 595) * sixth;
                for (int pair = 0; pair < 9; pair++) {
                    double distance = Math.sqrt(squared(own, pair / 3, other, pair % 3, shift));
                    energy += 332.06 * CHARGES[pair / 3] * CHARGES[pair % 3] / distance;
                }
            }
        }
        return energy;
    }

    private static double squared(double[] own, int i, double[] other, int j, double[] shift) {
        double sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            double difference = own[3 * i + axis] - other[3 * j + axis] - shift[axis];
            sum += difference * difference;
        }
        return sum;
    }

    private String text() {
        StringBuilder text = new StringBuilder(3 * MOLECULES + " Liquid water, 216 molecules at 0.997 g/cm3\n");
        text.append(EDGE + " " + EDGE + " " + EDGE + " 90 90 90\n");
        for (int atom = 0; atom < 3 * MOLECULES; atom++) {
            int site = atom % 3;
            int oxygen = atom - site + 1;
            text.append(String.format(Locale.ROOT, "%3d %s", atom + 1, site == 0 ? "O" : "H"));
            for (int axis = 0; axis < 3; axis++) {
                text.append(String.format(Locale.ROOT, " %10.6f", molecules[atom / 3][3 * site + axis]));
            }
            text.append(site == 0 ? " 1 " + (oxygen + 1) + " " + (oxygen + 2) : " 2 " + oxygen);
            text.append('\n');
        }
        return text.toString();
    }
}
