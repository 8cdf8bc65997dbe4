package org.ankh.interpolation;

import org.ankh.model.Moments;
import org.ankh.model.Table;

/**
 * Sites sorted by leaf, as P2M and L2P read them.
 *
 * @param starts leaf i has the rows from {@code starts[i]} up to {@code starts[i + 1]}
 * @param offsets Cartesian positions from the centre of each site's leaf
 * @param set which of the two sets of a {@link Moments#DIPOLE_PAIR} is meant; otherwise 0
 */
public record LeafSites(int[] starts, Table offsets, Table moments, int set) {}
