/** Values on a grid, in the formats that molecular viewers open. */
@NullMarked
package org.ankh.io.map;

import org.jspecify.annotations.NullMarked;
