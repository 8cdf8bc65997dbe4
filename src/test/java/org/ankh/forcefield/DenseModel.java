package org.ankh.forcefield;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ankh.ewald.EwaldSum;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.ankh.solver.LocalFrame;
import org.ankh.testing.Dampings;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** AMOEBA for a small open system, written from its definition with dense matrices and no shared formula. */
final class DenseModel {
    private final Configuration unit;
    private final int count;
    private final PolarizationModel polarization;
    private final PermanentMoments term;
    private final V[] dipoles;

    /** The rows of each Θ. */
    private final V[][] quadrupoles;

    DenseModel(Configuration unit) {
        this.unit = unit;
        count = unit.topology().atoms();
        polarization = unit.topology().polarization();
        term = polarization.source();
        dipoles = new V[count];
        quadrupoles = new V[count][];
        for (int atom = 0; atom < count; atom++) {
            V[] axes = axes(atom);
            dipoles[atom] = V.ZERO;
            quadrupoles[atom] = new V[] {V.ZERO, V.ZERO, V.ZERO};
            for (int a = 0; a < 3; a++) {
                dipoles[atom] = dipoles[atom].plus(term.moment(atom, Moments.DIPOLE + a), axes[a]);
                for (int i = 0; i < 9; i++) {
                    double local = term.moment(atom, Moments.QUADRUPOLE + Moments.symmetric(a, i % 3));
                    quadrupoles[atom][i / 3] = quadrupoles[atom][i / 3].plus(local * axes[a].get(i / 3), axes[i % 3]);
                }
            }
        }
    }

    private V[] axes(int atom) {
        Adjacency links = term.frameAtoms();
        List<V> arms = IntStream.range(links.start(atom), links.end(atom))
                .mapToObj(entry -> separation(atom, links.atom(entry)))
                .toList();
        List<V> u = arms.stream().map(V::unit).toList();
        V axis = switch (term.frame(atom)) {
            case NONE -> new V(0, 0, 1);
            case BISECTOR -> u.get(0).plus(1, u.get(1));
            case THREE_FOLD -> u.get(0).plus(1, u.get(1)).plus(1, u.get(2));
            default -> u.get(0);
        };
        V z = axis.unit();
        V seed = switch (term.frame(atom)) {
            case NONE, Z_ONLY -> Math.abs(z.x) > 0.707 ? new V(0, 1, 0) : new V(1, 0, 0);
            case Z_BISECT -> u.get(1).plus(1, u.get(2));
            case THREE_FOLD -> u.get(0);
            default -> u.get(1);
        };
        V x = seed.plus(-seed.dot(z), z).unit();
        boolean mirrored = term.frame(atom) == LocalFrame.Z_THEN_X
                && arms.size() == 3
                && -arms.get(2)
                                .dot(arms.get(0)
                                        .plus(-1, arms.get(2))
                                        .cross(arms.get(1).plus(-1, arms.get(2))))
                        < 0;
        return new V[] {x, mirrored ? x.cross(z) : z.cross(x), z};
    }

    /** The sum of scale × Li Lk (1/r), with each pair summed alone by the direct sum. */
    double permanentEnergy() {
        EwaldSum direct = new EwaldSum(Team.serial());
        Table positions = new Table(3, 2);
        Table moments = new Table(Moments.QUADRUPOLES.columns(), 2);
        Tally pair = new Tally();
        double energy = 0;
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < i; k++) {
                fill(positions, moments, 0, i);
                fill(positions, moments, 1, k);
                direct.place(Cell.OPEN, positions);
                direct.sum(Moments.QUADRUPOLES, moments, Output.ENERGY, new Table(), pair);
                energy += scales(i, k).multipole() * pair.energy();
            }
        }
        return unit.topology().coulomb() * energy;
    }

    private void fill(Table positions, Table moments, int row, int atom) {
        moments.column(0)[row] = term.moment(atom, 0);
        for (int a = 0; a < 3; a++) {
            positions.column(a)[row] = unit.positions().column(a)[atom];
            moments.column(Moments.DIPOLE + a)[row] = dipoles[atom].get(a);
            for (int b = 0; b < 3; b++) {
                moments.column(Moments.QUADRUPOLE + Moments.symmetric(a, b))[row] = quadrupoles[atom][a].get(b);
            }
        }
    }

    /** Solves μ = α (E + T μ) for the d or the p set. */
    double[] induced(ToDoubleFunction<PairScales> set, boolean mutual) {
        DMatrixRMaj matrix = CommonOps_DDRM.identity(3 * count);
        DMatrixRMaj direct = new DMatrixRMaj(3 * count, 1);
        for (int row = 0; row < 3 * count; row++) {
            int i = row / 3;
            direct.set(row, alpha(i) * field(i, set).get(row % 3));
            for (int column = 0; column < 3 * count && mutual; column++) {
                int k = column / 3;
                if (k != i) {
                    V r = separation(i, k);
                    double[] b = kernel(i, k, false);
                    double tensor = b[1] * r.get(row % 3) * r.get(column % 3) - (row % 3 == column % 3 ? b[0] : 0);
                    matrix.set(row, column, -alpha(i) * scales(i, k).mutual() * tensor);
                }
            }
        }
        DMatrixRMaj solution = new DMatrixRMaj(3 * count, 1);
        CommonOps_DDRM.solve(matrix, direct, solution);
        return solution.getData();
    }

    double polarizationEnergy(boolean mutual) {
        double[] induced = induced(PairScales::d, mutual);
        double sum = IntStream.range(0, 3 * count)
                .mapToDouble(i -> induced[i] * field(i / 3, PairScales::p).get(i % 3))
                .sum();
        return -0.5 * unit.topology().coulomb() * sum;
    }

    private V field(int i, ToDoubleFunction<PairScales> set) {
        V sum = V.ZERO;
        for (int k = 0; k < count; k++) {
            if (k != i) {
                V r = separation(i, k);
                V qr = new V(quadrupoles[k][0].dot(r), quadrupoles[k][1].dot(r), quadrupoles[k][2].dot(r));
                double[] b = kernel(
                        i,
                        k,
                        IntStream.range(0, count)
                                .anyMatch(
                                        atom -> polarization.of(atom).damping().direct() != 0));
                double along = b[0] * term.moment(k, 0) - b[1] * dipoles[k].dot(r) + b[2] * r.dot(qr);
                V field = V.ZERO.plus(-along, r).plus(-b[0], dipoles[k]).plus(2 * b[1], qr);
                sum = sum.plus(set.applyAsDouble(scales(i, k)), field);
            }
        }
        return sum;
    }

    private double[] kernel(int i, int k, boolean direct) {
        double r = separation(i, k).length();
        Damping damping = Dampings.between(polarization, i, k);
        double rho = r / Math.pow(alpha(i) * alpha(k), 1.0 / 6);
        double s = direct ? damping.direct() * Math.pow(rho, 1.5) : damping.thole() * Math.pow(rho, 3);
        double[] lambdas = {1, 1, 1};
        if (s > 0 && s < 50) {
            lambdas[0] -= Math.exp(-s);
            lambdas[1] -= Math.exp(-s) * (direct ? 1 + s / 2 : 1 + s);
            lambdas[2] -= Math.exp(-s) * (direct ? 1 + 0.65 * s + 0.15 * s * s : 1 + s + 0.6 * s * s);
        }
        return new double[] {
            lambdas[0] / Math.pow(r, 3), 3 * lambdas[1] / Math.pow(r, 5), 15 * lambdas[2] / Math.pow(r, 7)
        };
    }

    private double alpha(int atom) {
        return polarization.of(atom).alpha();
    }

    private PairScales scales(int i, int k) {
        Partners<PairScales> partners = unit.topology().partners();
        int entry = partners.links().find(i, k, LatticeShift.NONE);
        return entry < 0 ? PairScales.FULL : partners.scales(entry);
    }

    private V separation(int i, int k) {
        return position(k).plus(-1, position(i));
    }

    private V position(int atom) {
        Table positions = unit.positions();
        return new V(
                positions.column(0)[atom], positions.column(1)[atom], positions.column(2)[atom]);
    }

    private record V(double x, double y, double z) {
        static final V ZERO = new V(0, 0, 0);

        double get(int axis) {
            return new double[] {x, y, z}[axis];
        }

        V plus(double weight, V a) {
            return new V(x + weight * a.x, y + weight * a.y, z + weight * a.z);
        }

        double dot(V a) {
            return x * a.x + y * a.y + z * a.z;
        }

        V cross(V a) {
            return new V(y * a.z - z * a.y, z * a.x - x * a.z, x * a.y - y * a.x);
        }

        double length() {
            return Math.sqrt(dot(this));
        }

        V unit() {
            return ZERO.plus(1 / length(), this);
        }
    }
}
