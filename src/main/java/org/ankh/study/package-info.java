/** Scaling studies: runs on several rank counts, projections beyond the machine, and their tables and plots. */
package org.ankh.study;
