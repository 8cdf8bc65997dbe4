/**
 * Reads molecular systems and trajectories. {@link org.ankh.io.SystemReader} is the entry point, and each file format
 * has a subpackage.
 */
@NullMarked
package org.ankh.io;

import org.jspecify.annotations.NullMarked;
