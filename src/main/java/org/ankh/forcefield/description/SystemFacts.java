package org.ankh.forcefield.description;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.ankh.parallel.Ranks;

/**
 * Facts about a whole system on which the ranks' partial topologies must agree, such as whether any atom has a charge.
 * A {@link TopologyRecipe} asks for each by name. The first time, the ranks together hold all atoms and combine their
 * answers; from then on the fact is remembered.
 */
public final class SystemFacts {
    private final Ranks ranks;
    private final Map<String, Double> facts = new HashMap<>();

    public SystemFacts(Ranks ranks) {
        this.ranks = ranks;
    }

    public double max(String fact, double own) {
        Double known = facts.get(fact);
        return known != null ? known : remember(fact, ranks.max(own));
    }

    public double sum(String fact, double own) {
        Double known = facts.get(fact);
        return known != null ? known : remember(fact, ranks.sum(own));
    }

    public boolean any(String fact, boolean own) {
        return max(fact, own ? 1 : 0) > 0;
    }

    /**
     * Runs code that asks for no fact. If that code refuses the input on any rank, the error is thrown on all ranks.
     */
    public <T> T agree(Supplier<T> step) {
        return ranks.agree(step);
    }

    private double remember(String fact, double value) {
        facts.put(fact, value);
        return value;
    }
}
