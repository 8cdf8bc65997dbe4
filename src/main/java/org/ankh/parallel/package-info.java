/** Collective operations over a communicator, and the threads of one rank. Internal. */
@NullMarked
package org.ankh.parallel;

import org.jspecify.annotations.NullMarked;
