package org.ankh.forcefield.permanent;

import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.model.Vec;

/**
 * Turns the tinfoil lattice sum into that of a sphere of cells in vacuum, as Tinker's {@code ewald-boundary} asks. It
 * adds 2π|M|²/(3V), with the cell's dipole M = Σ(q r + μ), to every pass of the engine.
 */
final class VacuumSurface implements BareSum {
    private final BareSum tinfoil;
    private final LocalAtoms atoms;
    private final AtomLoops loops;

    /** One for the rank that accounts for the energy and the virial, and zero for the others. */
    private final double weight;

    /** Σ q r and Σ μ, or the sums of the two sets of a dipole pair. */
    private final double[] sums = new double[6];

    private final Table positions;

    /** 4π/(3V), so that the gradient of the potential is this times M everywhere. */
    private double stiffness;

    VacuumSurface(BareSum tinfoil, LocalAtoms atoms) {
        this.tinfoil = tinfoil;
        this.atoms = atoms;
        positions = atoms.positions();
        loops = atoms.loops();
        weight = atoms.team().ranks().rank() == 0 ? 1 : 0;
    }

    @Override
    public void sum(Moments kind, Table moments, Output output, Table results, Tally share, double rmsDipole) {
        tinfoil.sum(kind, moments, output, results, share, rmsDipole);
        stiffness = 4 * Math.PI / (3 * atoms.cell().lattice().volume());
        loops.sum(sums, (from, to, part) -> addMoments(kind, moments, from, to, part));
        if (kind.dipoleSets() > 0) {
            loops.columns(kind.columns(), (c, from, to) -> {
                for (int row = from; row < to; row++) {
                    results.column(c)[row] += stiffness * sums[c];
                }
            });
            return;
        }
        Vec slope = new Vec();
        slope.set(sums[0] + sums[3], sums[1] + sums[4], sums[2] + sums[5]);
        double energy = 0.5 * stiffness * slope.dot(slope);
        slope.scale(stiffness);
        share.addEnergy(weight * energy);
        if (output != Output.ENERGY) {
            loops.each((worker, from, to) -> addResults(slope, kind, moments, output, results, from, to));
        }
        for (int i = 0; i < 9 && output == Output.FORCES; i++) {
            share.addVirial(i / 3, i % 3, weight * (slope.along(i / 3) * sums[i % 3] - (i / 3 == i % 3 ? energy : 0)));
        }
    }

    private void addMoments(Moments kind, Table moments, int from, int to, double[] part) {
        for (int axis = 0; axis < 3; axis++) {
            for (int row = from; row < to; row++) {
                if (kind.dipoleSets() > 0) {
                    part[axis] += moments.column(axis)[row];
                    part[3 + axis] += kind.dipoleSets() > 1 ? moments.column(3 + axis)[row] : 0;
                } else {
                    part[axis] += moments.column(0)[row] * positions.column(axis)[row];
                    part[3 + axis] += kind == Moments.CHARGES ? 0 : moments.column(Moments.DIPOLE + axis)[row];
                }
            }
        }
    }

    private void addResults(Vec slope, Moments kind, Table moments, Output output, Table results, int from, int to) {
        Vec own = new Vec();
        Vec term = new Vec();
        for (int row = from; row < to; row++) {
            term.set(output == Output.FORCES ? moments.column(0)[row] : 1, slope);
            term.addTo(results, output == Output.FIELDS ? 1 : 0, row);
            if (output == Output.FIELDS) {
                own.read(positions, 0, row);
                results.column(0)[row] += slope.dot(own);
            } else if (output == Output.FORCES && kind != Moments.CHARGES) {
                own.read(moments, Moments.DIPOLE, row);
                term.setCross(slope, own);
                term.addTo(results, Output.TORQUE, row);
            }
        }
    }
}
