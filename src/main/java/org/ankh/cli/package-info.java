/** The commands: options in, report out. */
package org.ankh.cli;
