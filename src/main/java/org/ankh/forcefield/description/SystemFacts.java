package org.ankh.forcefield.description;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.ankh.comm.Ranks;

/**
 * Facts about a whole system that its excerpts must agree on. Each is worked out over the ranks when it is first asked
 * for, which is when their excerpts cover the system, and is remembered from then on.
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

    /** Runs a step that asks for no fact. If it refuses the input on any rank, then it does on all. */
    public <T> T agree(Supplier<T> step) {
        return ranks.agree(step);
    }

    private double remember(String fact, double value) {
        facts.put(fact, value);
        return value;
    }
}
