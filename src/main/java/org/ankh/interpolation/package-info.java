/** Polynomials on a cell, and the operators between sites and their nodes: P2M (modified charges) and L2P. Internal. */
package org.ankh.interpolation;
