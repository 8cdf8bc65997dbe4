/**
 * Neighbour lists for any short-range interaction, and the ghosts that those lists need from other ranks. A list
 * reaches a skin further than its interaction, and is kept from step to step until the atoms or the cell have used the
 * skin up. {@link org.ankh.forcefield.neighbours.NeighbourList} lists pairs of atoms, for Thole damping. {@link
 * org.ankh.forcefield.neighbours.ClusterList} lists the neighbours of whole clusters, for the vector kernels of pair
 * terms.
 */
@NullMarked
package org.ankh.forcefield.neighbours;

import org.jspecify.annotations.NullMarked;
