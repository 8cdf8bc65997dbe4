/** Where a rank learns about the atoms that it computes: from a whole topology, or from the ranks that know them. */
@NullMarked
package org.ankh.forcefield.description;

import org.jspecify.annotations.NullMarked;
