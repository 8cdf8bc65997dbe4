/** The grid of leaves, its partition among the ranks, and what each rank needs from the others. Internal. */
package org.ankh.domain;
