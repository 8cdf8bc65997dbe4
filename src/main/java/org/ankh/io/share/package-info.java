/** How the ranks divide a large file, so that each reads and keeps one range of its atoms. */
@NullMarked
package org.ankh.io.share;

import org.jspecify.annotations.NullMarked;
