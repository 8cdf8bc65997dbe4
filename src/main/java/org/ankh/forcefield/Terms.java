package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.CoulombTerm;
import org.ankh.forcefield.permanent.PermanentEnergy;
import org.ankh.forcefield.polarization.PolarizationEnergy;
import org.ankh.forcefield.term.EnergyTerm;
import org.ankh.forcefield.term.TermKind;
import org.ankh.forcefield.term.TermOptions;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.vanderwaals.VanDerWaals;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Polarization;

/** The list of terms: which optional ones there are, and which terms a force field puts to work. */
public final class Terms {
    /** The optional terms. A new one is a line here. */
    private static final List<TermKind> LISTED = List.of(new VanDerWaals());

    private Terms() {}

    /** The optional term with a name. A term that is not listed may be offered as a service on the class path. */
    public static TermKind named(String name) {
        List<String> known = new ArrayList<>();
        for (Iterable<TermKind> kinds :
                List.of(LISTED, ServiceLoader.load(TermKind.class, TermKind.class.getClassLoader()))) {
            for (TermKind kind : kinds) {
                if (kind.name().equals(name)) {
                    return kind;
                }
                known.add(kind.name());
            }
        }
        throw new InputException("there is no term named '" + name + "'; the optional terms are " + known);
    }

    /**
     * The terms that the engine sums, one for each set of moments. The polarizing set's permanent energy comes from the
     * passes that polarization needs anyway. There is always one term, even if all moments are zero. Collective.
     */
    @SuppressWarnings("ReferenceEquality")
    static List<CoulombTerm> electrostatic(LocalAtoms atoms, ForceFieldModel model, Tolerances tolerances) {
        Topology topology = atoms.topology();
        PolarizationModel polarization = model.polarization() == Polarization.NONE ? null : topology.polarization();
        List<CoulombTerm> terms = new ArrayList<>();
        for (PermanentMoments moments : topology.terms()) {
            if (polarization == null || moments != polarization.source()) {
                terms.add(new PermanentEnergy(atoms, moments, model.coulomb()));
            }
        }
        if (polarization != null) {
            boolean counted = terms.size() < topology.terms().size();
            boolean mutual = model.polarization() == Polarization.MUTUAL;
            terms.add(new PolarizationEnergy(atoms, polarization, counted, mutual, model.coulomb(), tolerances));
        }
        if (terms.isEmpty()) {
            terms.add(new PermanentEnergy(
                    atoms, PermanentMoments.charges(new Table(1, topology.atoms())), model.coulomb()));
        }
        return terms;
    }

    /** The optional terms that a topology has, by name. Collective. */
    static Map<String, EnergyTerm> optional(LocalAtoms atoms, TermOptions options) {
        Map<String, EnergyTerm> terms = new LinkedHashMap<>();
        for (TermTopology parameters : atoms.topology().others()) {
            terms.put(parameters.name(), named(parameters.name()).create(atoms, parameters, options));
        }
        return terms;
    }
}
