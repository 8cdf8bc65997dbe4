/** OpenMM's serialized System and State. */
@NullMarked
package org.ankh.io.openmm;

import org.jspecify.annotations.NullMarked;
