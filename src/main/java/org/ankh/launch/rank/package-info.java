/** A rank's side of a job: connects to the other ranks, runs the command, and ends when any rank fails. */
@NullMarked
package org.ankh.launch.rank;

import org.jspecify.annotations.NullMarked;
