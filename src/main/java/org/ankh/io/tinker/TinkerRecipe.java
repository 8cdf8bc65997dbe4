package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.description.SystemFacts;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.ScaleFamily;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.io.frame.FileRecipe;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.solver.Polarization;
import org.jspecify.annotations.Nullable;

/** Builds the topology of a Tinker system from its atoms' types and bonds, by what the key and parameter files say. */
final class TinkerRecipe implements FileRecipe {
    private final TinkerKeywords keywords;
    private final TinkerParameters forceField;
    private final TinkerSettings settings;
    private final boolean numbered;
    private final boolean slab;
    private final ReadLog log;
    private boolean checked;
    private @Nullable String polarizationRefusal;

    /** {@code numbered} says that the labels of the atoms are their numbers. */
    TinkerRecipe(TinkerKeywords keywords, boolean numbered, boolean slab, ReadLog log) {
        this.keywords = keywords;
        this.numbered = numbered;
        this.slab = slab;
        this.log = log;
        forceField = keywords.forceField;
        settings = keywords.settings;
    }

    /** The surface term and the weights of groups need whole molecules, and a molecule may span all ranks. */
    @Override
    public boolean divisible() {
        return numbered && !keywords.vacuum() && !keywords.weights.any();
    }

    @Override
    public @Nullable String polarizationRefusal() {
        return polarizationRefusal;
    }

    @Override
    public int reach() {
        return ScaleFamily.COUNT;
    }

    @Override
    public int steps(AtomRows rows, int row, int link, int other) {
        PolarizeRecord own = forceField.polarize().get((int) rows.get(row, 0));
        return own != null && own.partners().contains((int) rows.get(other, 0)) ? 0 : 1;
    }

    @Override
    public void named(AtomRows rows, int row, long atom, LongConsumer others) {
        MultipoleRecord own = forceField.ownMultipole((int) atom);
        for (int axis = 0; own != null && axis < own.frameAtoms(); axis++) {
            others.accept(own.defining(axis) - 1);
        }
    }

    @Override
    public Cell boundary(Cell cell) {
        keywords.checkBoundary(cell, slab);
        return keywords.box.shaped(cell);
    }

    @Override
    public Topology topology(Subsystem subsystem) {
        SystemFacts facts = subsystem.facts();
        ParameterAssignment assignment = facts.agree(() -> {
            subsystem.bonds();
            checkTypes(subsystem);
            return new ParameterAssignment(forceField, subsystem);
        });
        PermanentMoments charges = assignment.charges();
        PermanentMoments multipoles = assignment.multipoles();
        List<PermanentMoments> terms = terms(charges, multipoles, facts);
        TopologyBuilder builder = assignment.topology(terms, multipoles, settings.mode());
        boolean vacuum = keywords.vacuum() && subsystem.cell().periodic();
        return facts.agree(() -> {
            Topology topology = builder.build(settings.coulomb(), vacuum, subsystem::owns);
            if (keywords.vanDerWaals != null) {
                topology = topology.with(keywords.vanDerWaals.topology(subsystem, keywords));
            }
            if (!checked) {
                check(topology, subsystem, charges != null || multipoles != null);
            }
            checked = true;
            return topology;
        });
    }

    private List<PermanentMoments> terms(
            @Nullable PermanentMoments charges, @Nullable PermanentMoments multipoles, SystemFacts facts) {
        List<PermanentMoments> terms = new ArrayList<>();
        if (charges != null && settings.enabled(TinkerSettings.CHARGES)) {
            terms.add(charges);
        }
        if (multipoles != null && settings.enabled(TinkerSettings.MULTIPOLES)) {
            terms.add(multipoles);
        }
        if (terms.size() == 2
                && !facts.any("a charge is not zero", !terms.get(0).vanishes())) {
            terms.remove(0);
        } else if (terms.size() == 2
                && !facts.any("a multipole is not zero", !terms.get(1).vanishes())) {
            terms.remove(1);
        }
        return terms;
    }

    /** Refuses the keywords that would change these atoms' energy, and warns of terms that are left out. */
    private void check(Topology topology, Subsystem subsystem, boolean parameters) {
        PolarizationModel model = topology.polarization();
        boolean polarized = model != null && model.mode() != Polarization.NONE;
        boolean charges = topology.terms().stream().anyMatch(PermanentMoments::pointCharges);
        boolean multipoles = !topology.terms().stream().allMatch(PermanentMoments::pointCharges);
        UnsupportedKeywords.Terms present = new UnsupportedKeywords.Terms(charges, multipoles, polarized);
        keywords.unsupported.check(present, settings);
        polarizationRefusal = polarized ? keywords.unsupported.polarizationRefusal() : null;
        List<String> separate =
                keywords.unsupportedRecords.check(subsystem, keywords.records.classes(), present, settings);
        boolean vanDerWaals = keywords.vanDerWaals != null && settings.enabled(TinkerSettings.VAN_DER_WAALS);
        if (keywords.vanDerWaals != null && !vanDerWaals) {
            log.warn(keywords.key + ": the van der Waals term is switched off, so its energy is 0");
        }
        if (!parameters && !vanDerWaals) {
            String other = separate.isEmpty() ? "" : " (" + separate.get(0) + ", which is not supported)";
            throw subsystem.error(
                    0,
                    "has missing parameters, like all others: no charge or multipole record in " + keywords.searched()
                            + " fits" + other);
        }
        for (String term : separate) {
            log.warn(term + ", which is left out");
        }
        keywords.weights.check(topology, subsystem, keywords.ewald(), vanDerWaals, log);
        remark(present, vanDerWaals);
    }

    private void remark(UnsupportedKeywords.Terms present, boolean vanDerWaals) {
        if (present.charges() && present.multipoles()) {
            log.note(keywords.key + ": there are both charge and multipole records; as in Tinker, each kind is"
                    + " summed on its own and the two energies are added");
        }
        if (!present.any() && vanDerWaals) {
            log.note(keywords.key + ": the system has no electrostatic term");
        } else if (!present.any()) {
            log.warn(keywords.key + ": every electrostatic term is switched off");
        }
    }

    private void checkTypes(Subsystem subsystem) {
        for (int row = 0; row < subsystem.rows().count(); row++) {
            int type = (int) subsystem.rows().get(row, 0);
            if (type <= 0 || !keywords.records.classes().containsKey(type)) {
                throw subsystem.error(
                        row, "has the unknown type " + type + ": no atom record in " + keywords.searched());
            }
        }
    }
}
