package org.ankh.forcefield.pairterm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A pair term summed by a plain loop over all pairs of atoms and all images, with numerical derivatives. */
public final class DoubleLoop {
    private static final double STEP = 1e-5;

    private final Chains chains;
    private final Definition term;
    private final double[][] pairEnergies;
    private final double[] forces;
    private final double[] virial = new double[9];

    /** What a term is, as its manual says. */
    public interface Definition {
        /** With {@code bonded}, for the image that the bonds lead to; {@code within} is false beyond the cutoff. */
        double energy(int first, int second, boolean bonded, boolean within, double r);

        double cutoff();

        /** Of the site of a chain's last atom, towards the atom before it. */
        default double reduction() {
            return 1;
        }
    }

    /** The chains must lie within about a cell of each other. */
    public DoubleLoop(Chains chains, Definition term) {
        this.chains = chains;
        this.term = term;
        pairEnergies = new double[chains.atoms()][chains.atoms()];
        forces = new double[3 * chains.atoms()];
        double[] sites = IntStream.range(0, forces.length)
                .mapToDouble(i ->
                        own(i / 3) * chains.positions()[i] + (1 - own(i / 3)) * chains.positions()[Math.max(0, i - 3)])
                .toArray();
        int[] layers = new int[3];
        double[] vectors = Arrays.copyOf(chains.vectors(), 9);
        for (int index = 0; index < chains.vectors().length / 3; index++) {
            layers[index] = 1 + (int) (1.2 * (term.cutoff() + 2) / vectors[4 * index]);
        }
        for (int a = -layers[0]; a <= layers[0]; a++) {
            for (int b = -layers[1]; b <= layers[1]; b++) {
                for (int c = -layers[2]; c <= layers[2]; c++) {
                    double[] shift = new double[3];
                    for (int axis = 0; axis < 3; axis++) {
                        shift[axis] = a * vectors[axis] + b * vectors[3 + axis] + c * vectors[6 + axis];
                    }
                    sumImage(sites, shift, a == 0 && b == 0 && c == 0);
                }
            }
        }
    }

    private double own(int atom) {
        return atom % Chains.LENGTH == Chains.LENGTH - 1 ? term.reduction() : 1;
    }

    private void sumImage(double[] sites, double[] shift, boolean central) {
        double[] d = new double[3];
        for (int i = 0; i < chains.atoms(); i++) {
            for (int j = central ? i + 1 : i; j < chains.atoms(); j++) {
                for (int axis = 0; axis < 3; axis++) {
                    d[axis] = sites[3 * j + axis] + shift[axis] - sites[3 * i + axis];
                }
                double r = Math.sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
                if (r <= term.cutoff() || (central && Chains.bondsApart(i, j) > 0)) {
                    addPair(i, j, central, d, r);
                }
            }
        }
    }

    private void addPair(int i, int j, boolean central, double[] d, double r) {
        boolean within = r <= term.cutoff();
        double weight = i == j ? 0.5 : 1;
        pairEnergies[i][j] += weight * term.energy(i, j, central, within, r);
        double rise = term.energy(i, j, central, within, r + STEP) - term.energy(i, j, central, within, r - STEP);
        for (int a = 0; a < 3; a++) {
            double gradient = weight * rise / (2 * STEP) * d[a] / r;
            addForce(i, a, gradient);
            addForce(j, a, -gradient);
            for (int b = 0; b < 3; b++) {
                virial[3 * a + b] += gradient * d[b];
            }
        }
    }

    private void addForce(int atom, int axis, double force) {
        forces[3 * atom + axis] += own(atom) * force;
        forces[3 * Math.max(0, atom - 1) + axis] += (1 - own(atom)) * force;
    }

    public double energy() {
        return Arrays.stream(pairEnergies).flatMapToDouble(Arrays::stream).sum();
    }

    /** The whole interaction of each group with each. */
    public double[][] groupEnergies(int[] groups, int count) {
        double[][] matrix = new double[count][count];
        for (int i = 0; i < groups.length; i++) {
            for (int j = i; j < groups.length; j++) {
                matrix[groups[i]][groups[j]] += pairEnergies[i][j];
                matrix[groups[j]][groups[i]] += groups[i] == groups[j] ? 0 : pairEnergies[i][j];
            }
        }
        return matrix;
    }

    public double[] atomEnergies() {
        return IntStream.range(0, chains.atoms())
                .mapToDouble(i -> IntStream.range(0, chains.atoms())
                        .mapToDouble(j -> 0.5 * (pairEnergies[i][j] + pairEnergies[j][i]))
                        .sum())
                .toArray();
    }

    /** Holds results to these, with the bounds of the manual for two tolerances. */
    public void check(Outcome outcome, double tolerance, double forceTolerance) {
        double floor = 0.1 * chains.atoms();
        assertThat(Math.abs(outcome.energy() - energy()))
                .as("error of the energy %g", energy())
                .isLessThan(tolerance * Math.max(floor, Math.abs(energy())));
        assertThat(distance(outcome.forces(), forces))
                .as("error of the forces")
                .isLessThan(forceTolerance * Math.max(Math.sqrt(chains.atoms()), norm(forces)));
        assertThat(distance(outcome.virial(), virial))
                .as("error of the virial")
                .isLessThan(10 * forceTolerance * Math.max(floor, norm(virial)));
    }

    private static double norm(double[] values) {
        return distance(values, new double[values.length]);
    }

    private static double distance(double[] first, double[] second) {
        return Math.sqrt(IntStream.range(0, second.length)
                .mapToDouble(i -> Math.pow(first[i] - second[i], 2))
                .sum());
    }
}
