/** Local frames: moments into the global frame, and torques back into forces. */
@NullMarked
package org.ankh.forcefield.frames;

import org.jspecify.annotations.NullMarked;
