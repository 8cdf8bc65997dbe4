/** Cells, tables of sites, results and errors: the values that every layer shares. */
package org.ankh.model;
