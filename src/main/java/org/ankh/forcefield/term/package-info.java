/**
 * The interface that every energy term of a force field meets, and what a step hands to each term.
 */
@NullMarked
package org.ankh.forcefield.term;

import org.jspecify.annotations.NullMarked;
