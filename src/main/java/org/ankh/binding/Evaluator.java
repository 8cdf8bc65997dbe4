package org.ankh.binding;

import org.ankh.binding.NativeResults.Array;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Result;
import org.ankh.solver.Solver;

/** Serves {@code ankh_evaluate}: calls the cheapest methods of a solver that give all the arrays asked for. */
sealed interface Evaluator extends AutoCloseable {
    /** The arrays that this rank asks for, as the bits of {@link Array}. */
    int wanted(NativeResults results);

    /** Collective. {@code wanted} has the arrays that any rank asks for, so that all make the same calls. */
    void evaluate(NativeAtoms atoms, int wanted, NativeResults results);

    /** The number of plans that the solver has made. */
    int plans();

    @Override
    void close();

    /** For bare sites. */
    record OfSites(Solver solver, Result result) implements Evaluator {
        @Override
        public int wanted(NativeResults results) {
            return results.wanted("bare sites", Array.INDUCED_DIPOLES, Array.ATOM_ENERGIES);
        }

        @Override
        public void evaluate(NativeAtoms atoms, int wanted, NativeResults results) {
            if (Array.POTENTIAL.in(wanted) || Array.FIELD.in(wanted) || Array.FIELD_GRADIENT.in(wanted)) {
                solver.fields(atoms.box(), atoms.sites(), result);
                results.put(Array.POTENTIAL, result.potential());
                results.put(Array.FIELD, result.field());
                results.put(Array.FIELD_GRADIENT, result.fieldGradient());
            }
            if (Array.FORCES.in(wanted) || Array.TORQUES.in(wanted) || Array.VIRIAL.in(wanted)) {
                solver.forces(atoms.box(), atoms.sites(), result);
                results.put(Array.FORCES, result.forces());
                results.put(Array.TORQUES, result.torques());
                results.put(Array.VIRIAL, result.virial());
            }
            double energy = wanted == 0 ? solver.energy(atoms.box(), atoms.sites()) : result.energy();
            results.putEnergies(energy, energy, 0);
        }

        @Override
        public int plans() {
            return solver.plans();
        }

        @Override
        public void close() {
            solver.close();
        }
    }

    /** For a force field. */
    record OfForceField(ForceFieldSolver solver, ForceFieldResult result) implements Evaluator {
        @Override
        public int wanted(NativeResults results) {
            return results.wanted("a force field", Array.TORQUES, Array.FIELD_GRADIENT);
        }

        @Override
        public void evaluate(NativeAtoms atoms, int wanted, NativeResults results) {
            if (Array.VIRIAL.in(wanted)) {
                solver.forcesAndVirial(atoms.box(), atoms.atoms(), result);
            } else if (Array.FORCES.in(wanted)) {
                solver.forces(atoms.box(), atoms.atoms(), result);
            } else {
                solver.energy(atoms.box(), atoms.atoms(), result);
            }
            results.putEnergies(result.energy(), result.permanent(), result.polarization());
            results.put(Array.FORCES, result.forces());
            results.put(Array.VIRIAL, result.virial());
            if (Array.INDUCED_DIPOLES.in(wanted)) {
                double[] dipoles = result.inducedDipoles();
                results.put(Array.INDUCED_DIPOLES, dipoles.length > 0 ? dipoles : new double[3 * atoms.count()]);
            }
            if (Array.ATOM_ENERGIES.in(wanted)) {
                results.put(Array.ATOM_ENERGIES, solver.analysis().atomEnergies());
            }
            if (Array.POTENTIAL.in(wanted) || Array.FIELD.in(wanted)) {
                NativeAnalysis.putPotentials(
                        solver.analysis().potentials(), results.address(Array.POTENTIAL), results.address(Array.FIELD));
            }
        }

        @Override
        public int plans() {
            return solver.plans();
        }

        @Override
        public void close() {
            solver.close();
        }
    }
}
