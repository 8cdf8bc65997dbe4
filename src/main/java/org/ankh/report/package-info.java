/**
 * What the commands print and write: timings, tables, JSON, maps, and per-atom files that appear whole or not at all.
 * No output depends on the locale.
 */
package org.ankh.report;
