/** PQR. */
@NullMarked
package org.ankh.io.pqr;

import org.jspecify.annotations.NullMarked;
