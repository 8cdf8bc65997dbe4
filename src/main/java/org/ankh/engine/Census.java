package org.ankh.engine;

import org.ankh.plan.Budget;
import org.ankh.plan.LeafModel;

/**
 * A few numbers that describe how all ranks' sites lie in the leaves of a plan in one frame. {@link CensusTaker} counts
 * them along with each evaluation, and {@link PlanCheck} tells from them whether the plan still holds.
 *
 * @param pairs within the leaves, to which those of the near field are about proportional
 * @param leaves those that are occupied
 * @param largestLeaf the most sites in one leaf
 * @param extents in Å, of the sites along each open vector; zero along a periodic one
 * @param scattered the root of the sum of the leaves' squared strengths, as in {@link LeafModel}
 * @param lumped the same for the net charges and dipoles of the leaves, which a charged body makes large
 * @param places for each edge of a leaf in turn, the share of the sites in each of some layers across that edge
 * @param layering χ² for each of those layers: about 1 in a liquid, and large in a crystal or a compact body
 * @param farEnergy the energy of the far field
 * @param singleRounding bounds the errors that single precision makes on pairs much closer than a bond
 * @param fieldRounding the error of the field that such pairs make at each other in the plan's own precision, in e/Å²
 * @param skipped the pairs that the near field has left out
 */
public record Census(
        double pairs,
        double leaves,
        double largestLeaf,
        double[] extents,
        double scattered,
        double lumped,
        double[] places,
        double layering,
        double farEnergy,
        Budget singleRounding,
        double fieldRounding,
        double skipped) {

    /** The strength to which the energy's error is proportional, unless the leaves repeat each other. */
    double strength() {
        return Math.max(scattered, lumped);
    }
}
