/** ANKH-FFT: the far field of a grid of cells as one operator, diagonal in six Fourier dimensions. Internal. */
package org.ankh.fft;
