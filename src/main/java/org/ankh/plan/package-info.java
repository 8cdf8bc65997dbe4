/** Chooses the method, grid and orders for a system from an error model and a cost model. Internal. */
package org.ankh.plan;
