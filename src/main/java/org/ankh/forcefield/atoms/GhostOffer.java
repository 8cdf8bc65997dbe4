package org.ankh.forcefield.atoms;

import java.util.Map;
import org.ankh.parallel.Message;

/**
 * The home atoms that a rank offers to others as ghosts, as a neighbour list has chosen them.
 *
 * @param rows for each receiving rank, the rows that it is offered
 * @param senders the ranks that offer atoms to this one, ascending
 */
public record GhostOffer(Map<Integer, Message> rows, int[] senders) {}
