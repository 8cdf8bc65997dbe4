/**
 * The library: plan once, then evaluate many times on plain arrays. A {@link org.ankh.solver.ForceFieldSolver} computes
 * a whole {@link org.ankh.solver.ForceField}, and a {@link org.ankh.solver.Solver} sums bare sites. Units are kcal/mol,
 * Å and e. This package, {@link org.ankh.comm.Communicator} and its MPJ form are the whole public API.
 */
package org.ankh.solver;
