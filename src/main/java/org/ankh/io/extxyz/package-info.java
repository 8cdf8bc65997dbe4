/** Extended XYZ, as ASE writes it, and plain XYZ. */
@NullMarked
package org.ankh.io.extxyz;

import org.jspecify.annotations.NullMarked;
