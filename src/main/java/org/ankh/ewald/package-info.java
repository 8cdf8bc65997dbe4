/**
 * The plain Ewald sum, converged to rounding: the reference for the fast methods, with which it shares no approximation
 * and no kernel.
 */
package org.ankh.ewald;
