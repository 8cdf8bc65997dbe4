/** Repeats the accuracy experiments of the paper. */
package org.ankh.accuracy;
