/** Messages between ranks and loops over a rank's threads. The only package that knows MPJ Express. */
package org.ankh.comm;
