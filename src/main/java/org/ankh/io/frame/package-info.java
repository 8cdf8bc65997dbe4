/** What the readers of all formats share: a frame, its cell, and the checks of its atoms. */
@NullMarked
package org.ankh.io.frame;

import org.jspecify.annotations.NullMarked;
