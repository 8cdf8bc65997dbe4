package org.ankh.forcefield.pairterm;

import java.util.List;
import java.util.Map;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.term.EnergyTerm;
import org.ankh.forcefield.term.TermKind;
import org.ankh.forcefield.term.TermOptions;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.kernel.GaussianCoreFormula;
import org.ankh.kernel.TermFormula;

/**
 * A toy term, which shows that a pair term needs nothing but this class, its formula in src/test/kernels/terms.txt and
 * one line in META-INF/services. A pair within the cutoff has the energy hi hj exp(−r² / (wi² + wj²)).
 */
public final class GaussianCore implements TermKind {
    private static final TermParameter HEIGHT = TermParameter.numbers("height", 1);
    private static final TermParameter WIDTH = TermParameter.sizes("width");

    private record Potential(TermFormula formula, double cutoff, List<TermParameter> columns)
            implements PairPotential {}

    @Override
    public String name() {
        return "gaussian_core";
    }

    @Override
    public List<TermParameter> parameters() {
        return List.of(HEIGHT, WIDTH, TermDeclaration.SCALES, TermParameter.pairs("pairs", 0));
    }

    @Override
    public Map<String, String> settings() {
        return Map.of("cutoff", "8");
    }

    @Override
    public EnergyTerm create(LocalAtoms atoms, TermTopology parameters, TermOptions options) {
        double cutoff = parameters.constants().number("cutoff");
        return new PairTerm(
                atoms, parameters, options, new Potential(new GaussianCoreFormula(), cutoff, List.of(HEIGHT, WIDTH)));
    }
}
