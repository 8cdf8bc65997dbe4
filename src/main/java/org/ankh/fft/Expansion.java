package org.ankh.fft;

import org.ankh.interpolation.Chebyshev;

/**
 * How the far field is expanded and computed.
 *
 * @param basis the nodes of the modified charges
 * @param equispaced nodes along an edge for the Fourier operator
 * @param virial the same for the operator's derivative by strain
 * @param vector whether to use the vector kernels
 * @param reused whether the operator will serve many passes, so that its spectrum is worth keeping
 */
public record Expansion(Chebyshev basis, int equispaced, int virial, boolean vector, boolean reused) {}
