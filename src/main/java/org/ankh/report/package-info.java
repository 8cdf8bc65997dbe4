/** Results to text: tables, JSON, and per-atom files that appear whole or not at all. Nothing depends on the locale. */
package org.ankh.report;
