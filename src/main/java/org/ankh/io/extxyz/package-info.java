/** Extended XYZ. */
@NullMarked
package org.ankh.io.extxyz;

import org.jspecify.annotations.NullMarked;
