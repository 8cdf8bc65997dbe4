/** The near field: the direct, mutual sum over the pairs of sites in neighbouring leaves. */
package org.ankh.near;
