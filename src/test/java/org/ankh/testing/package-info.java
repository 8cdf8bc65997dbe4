/** Seeded generators of realistic systems, for the tests of every package. */
package org.ankh.testing;
