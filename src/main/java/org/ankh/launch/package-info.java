/**
 * Everything between the user's shell and a running rank. {@code job} is the launcher's side, {@code rank} the ranks'
 * side, and {@code process} what both need. A job always ends as a whole, with one status and at most one error.
 */
package org.ankh.launch;
