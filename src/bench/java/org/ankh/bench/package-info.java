/** Times the command line beside other programs, in alternating runs, and tabulates the ratios. */
package org.ankh.bench;
