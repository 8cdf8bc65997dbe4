package org.ankh.plan;

/**
 * What {@link ErrorModel} takes the leaves of a plan to hold. The engine compares this with the real leaves in every
 * evaluation.
 *
 * @param weights of q², μ·μ and Θ:Θ in a site's strength. A leaf's strength is the sum of those of its sites
 * @param strength the root of the sum of the leaves' squared strengths, in e². The energy's error is proportional to it
 * @param size of a leaf, in Å
 */
public record LeafModel(double[] weights, double strength, double size) {}
