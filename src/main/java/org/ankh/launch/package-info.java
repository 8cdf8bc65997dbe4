/**
 * Everything between the user's shell and a running rank: starts the ranks through MPJ Express, watches them, and ends
 * the whole job with one status and at most one message.
 */
package org.ankh.launch;
