/** DCD and XTC trajectories. */
@NullMarked
package org.ankh.io.binary;

import org.jspecify.annotations.NullMarked;
