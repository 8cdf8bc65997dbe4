/**
 * The van der Waals term: its parameters, combining rules, soft cores and tail corrections. The package
 * {@code pairterm} does the summing. See docs/reference/van-der-waals.md.
 */
@NullMarked
package org.ankh.forcefield.vanderwaals;

import org.jspecify.annotations.NullMarked;
