/** The commands {@code energy}, {@code plan} and {@code scale}: they turn options into calls of the public API. */
package org.ankh.cli;
