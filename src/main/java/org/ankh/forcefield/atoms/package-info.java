/** Which rank computes which atom, the ghosts that it needs, and the routes to and from the caller. */
@NullMarked
package org.ankh.forcefield.atoms;

import org.jspecify.annotations.NullMarked;
