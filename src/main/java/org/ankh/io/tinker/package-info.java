/** Tinker's coordinates, archives, keys and parameter files. */
@NullMarked
package org.ankh.io.tinker;

import org.jspecify.annotations.NullMarked;
