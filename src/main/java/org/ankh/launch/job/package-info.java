/** The launcher's side of a job with a JVM for each rank: starts the ranks, follows them, and ends them together. */
@NullMarked
package org.ankh.launch.job;

import org.jspecify.annotations.NullMarked;
