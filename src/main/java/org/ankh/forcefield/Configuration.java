package org.ankh.forcefield;

import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/**
 * One frame of the unit cell, the same on every rank. From frame to frame the topology may change only in the values
 * of its moments.
 *
 * @param positions x, y, z in Å, with the molecules whole
 */
public record Configuration(Topology topology, Cell cell, Table positions) {}
