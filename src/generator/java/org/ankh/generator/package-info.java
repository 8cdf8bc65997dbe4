/** Turns the pair formulas into Java kernels at build time. It is no part of the library. */
package org.ankh.generator;
