package org.ankh.io.frame;

import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/**
 * One configuration. All frames of a file have the same number of atoms and the same kind of boundary.
 *
 * @param positions x, y, z in Å with the molecules made whole, in a table that no other frame shares
 * @param topology the same object in every frame, except that extended XYZ gives a new one when its global moments
 *     change; that one differs in nothing else, not even in the kind of its moments
 */
public record Frame(Cell cell, Table positions, Topology topology) {}
