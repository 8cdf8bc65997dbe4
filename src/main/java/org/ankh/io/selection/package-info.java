/** The files in which users choose groups of atoms, and points in space. */
@NullMarked
package org.ankh.io.selection;

import org.jspecify.annotations.NullMarked;
