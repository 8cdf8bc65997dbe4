/** ANKH-FMM: the far field through an octree, with compressed M2L across the local essential tree. Internal. */
package org.ankh.fmm;
