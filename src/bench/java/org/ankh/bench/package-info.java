/** Times the command line beside other programs, and holds the results to the speed targets. */
package org.ankh.bench;
