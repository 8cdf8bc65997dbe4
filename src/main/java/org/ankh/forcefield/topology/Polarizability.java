package org.ankh.forcefield.topology;

/**
 * How the atoms of one species polarize.
 *
 * @param alpha in Å³; zero if they do not
 * @param dampingVolume the polarizability that sets the width of their damping. It stays when alchemy scales α
 * @param pairClass from 1 if {@link PolarizationModel} has special damping for some of their pairs, and otherwise 0
 */
public record Polarizability(double alpha, double dampingVolume, Damping damping, int pairClass) {}
