/**
 * Counts every rank's work and messages in one step of a job that is too large to run. It records the exchanges of a
 * real step on the unit cell, and replays them on the partition of the tiled system, whose atoms are never stored.
 */
package org.ankh.projection;
