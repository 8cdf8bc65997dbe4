/** Starts ranks on several hosts, supervises them through an agent on each, and ends them as one job. */
@NullMarked
package org.ankh.launch.cluster;

import org.jspecify.annotations.NullMarked;
