/**
 * The library: plan a {@link org.ankh.solver.Solver} once, then evaluate many times on plain arrays. Units are
 * kcal/mol, Å and e. This package, {@link org.ankh.comm.Communicator} and its MPJ form are the whole public API.
 */
package org.ankh.solver;
