package org.ankh.io.openmm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.description.AtomParameters;
import org.ankh.forcefield.topology.FrameRules;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Polarization;
import org.jspecify.annotations.Nullable;

/**
 * Reads an AmoebaMultipoleForce for {@link ForcesXml}. The file lists each atom's bonded neighbours and its
 * polarization group, but no scale factors: OpenMM has AMOEBA's built in.
 */
final class MultipoleXml {
    private static final List<LocalFrame> FRAMES = List.of(
            LocalFrame.Z_THEN_X,
            LocalFrame.BISECTOR,
            LocalFrame.Z_BISECT,
            LocalFrame.THREE_FOLD,
            LocalFrame.Z_ONLY,
            LocalFrame.NONE);
    private static final List<String> BONDED = List.of("Covalent12", "Covalent13", "Covalent14", "Covalent15");
    private static final String GROUP = "PolarizationCovalent11";

    /** AMOEBA's scale factors for 1-2, 1-3, 1-4, 1-5 and more distant pairs. */
    private static final double[] PERMANENT = {0, 0, 0.4, 0.8, 1};

    private static final double[] P_BETWEEN_GROUPS = {0, 0, 1, 1, 1};
    private static final double[] P_IN_GROUP = {0, 0, 0.5, 1, 1};
    private static final int EXTRAPOLATED = 2;
    private static final double CUBIC_NANOMETRE = 1000;

    private final XmlFile xml;
    private final ParticleTable particles;
    private final ReadLog log;
    private final boolean periodic;
    private final Polarization mode;
    private final @Nullable String refusal;
    private final double[] moments = new double[Moments.QUADRUPOLES.columns()];

    /** The present atom's relations to later ones. As in OpenMM, a pair goes by the lists of its first atom. */
    private final Map<Integer, Integer> relations = new HashMap<>();

    private int highestColumn;
    private boolean polarizable;

    /**
     * What holds for the force as a whole.
     *
     * @param mode null if no atom is polarizable
     * @param refusal of the force's polarization type, if that is not computed
     */
    record Summary(
            Moments kind,
            @Nullable Polarization mode,
            @Nullable String refusal) {}

    /** Reads the force at which the file stands. */
    MultipoleXml(XmlFile xml, ParticleTable particles, ReadLog log) {
        this.xml = xml;
        this.particles = particles;
        this.log = log;
        String place = xml.place();
        periodic = xml.integer("nonbondedMethod", 0, 1) == 1;
        int type = xml.integer("polarizationType", 0, EXTRAPOLATED);
        mode = type == 1 ? Polarization.DIRECT : Polarization.MUTUAL;
        int depth = xml.depth();
        int count = 0;
        while (xml.child(depth)) {
            boolean atoms = xml.name().equals("MultipoleParticles");
            while (atoms && xml.child(depth + 1)) {
                particle(count++);
            }
        }
        particles.checkCount(count, xml);
        refusal = type == EXTRAPOLATED && polarizable
                ? place + ": AmoebaMultipoleForce with Extrapolated polarization is not supported; choose mutual or"
                        + " direct polarization, as --polarization does"
                : null;
    }

    /**
     * The scale factors of a pair. Its relation is twice its index in {@link #BONDED}, plus one if both atoms are in
     * one polarization group. The charge scale and the product come from a NonbondedForce, and are passed on.
     */
    static PairScales scales(int relation, double charge, double product) {
        boolean group = relation % 2 == 1;
        double p = (group ? P_IN_GROUP : P_BETWEEN_GROUPS)[relation / 2];
        return new PairScales(charge, product, PERMANENT[relation / 2], group ? 0 : 1, p, 1);
    }

    /** The relation of a pair that no list names. */
    static int unrelated() {
        return 2 * BONDED.size();
    }

    boolean periodic() {
        return periodic;
    }

    Summary summary() {
        return new Summary(Moments.holding(highestColumn), polarizable ? mode : null, refusal);
    }

    private void particle(int atom) {
        particles.visit(atom, xml);
        String place = xml.place();
        moments[0] = xml.number("charge");
        polarization(atom);
        LocalFrame frame = frame(atom);
        relations.clear();
        int parts = 0;
        int depth = xml.depth();
        while (xml.child(depth)) {
            String name = xml.name();
            parts |= name.equals("Dipole")
                    ? dipole()
                    : name.equals("Quadrupole") ? quadrupole() : neighbours(atom, name);
        }
        if (parts != 3) {
            throw new InputException(place + ": the particle lacks its Dipole or its Quadrupole");
        }
        for (int column = 0; column < moments.length; column++) {
            particles.set(atom, column, moments[column]);
            highestColumn = moments[column] == 0 ? highestColumn : Math.max(highestColumn, column);
        }
        if (frame == LocalFrame.Z_ONLY && !axial()) {
            log.warn(place + ": moments in a ZOnly frame are not symmetric about z, so they depend on the laboratory's"
                    + " axes, which are chosen as in Tinker and not as in OpenMM");
        }
        relations.forEach((other, relation) -> particles.pair(atom, other, relation, 0, LennardJones.NONE));
    }

    private boolean axial() {
        int q = Moments.QUADRUPOLE;
        double across = Math.abs(moments[1])
                + Math.abs(moments[2])
                + Math.abs(moments[q] - moments[q + 1])
                + Math.abs(moments[q + 3])
                + Math.abs(moments[q + 4])
                + Math.abs(moments[q + 5]);
        return across < 1e-5;
    }

    /**
     * Reads the polarizability. OpenMM's {@code damp} is the sixth root of the volume that sets the damping's width.
     */
    private void polarization(int atom) {
        double alpha = xml.size("polarity");
        double damp = xml.size("damp");
        double thole = xml.size("thole");
        if (thole == 0 && damp > 0) {
            throw xml.error(
                    "a thole of 0 with a damp that is not 0 is not supported: OpenMM then screens the particle's"
                            + " field completely");
        }
        polarizable |= alpha > 0;
        particles.set(atom, AtomParameters.POLARIZABILITY, CUBIC_NANOMETRE * alpha);
        particles.set(atom, AtomParameters.DAMPING_VOLUME, CUBIC_NANOMETRE * Math.pow(damp, 6));
        particles.set(atom, AtomParameters.THOLE, thole);
    }

    private LocalFrame frame(int atom) {
        LocalFrame kind = FRAMES.get(xml.integer("axisType", 0, FRAMES.size() - 1));
        int last = particles.total() - 1;
        int z = xml.integer("multipoleAtomZ", -1, last);
        int x = xml.integer("multipoleAtomX", -1, last);
        int y = xml.integer("multipoleAtomY", -1, last);
        kind = z < 0 ? LocalFrame.NONE : kind;
        // OpenMM takes the x axis of a threefold frame from the X atom, where Tinker takes it from the first.
        int[] named = kind == LocalFrame.THREE_FOLD ? new int[] {x, z, y} : new int[] {z, x, y};
        particles.set(atom, AtomParameters.FRAME, kind.ordinal());
        for (int axis = 0; axis < 3; axis++) {
            int other = axis < FrameRules.atoms(kind, y >= 0) ? named[axis] : -1;
            if (axis < FrameRules.atoms(kind, y >= 0)
                    && (other < 0
                            || other == atom
                            || (axis > 0 && other == named[0])
                            || (axis > 1 && other == named[1]))) {
                throw xml.error("the particle's axisType needs " + FrameRules.atoms(kind, y >= 0)
                        + " different other particles");
            }
            particles.set(atom, AtomParameters.FRAME + 1 + axis, other);
        }
        return kind;
    }

    private int dipole() {
        for (int axis = 0; axis < 3; axis++) {
            moments[Moments.DIPOLE + axis] = XmlFile.NANOMETRE * xml.number("d" + axis);
        }
        return 1;
    }

    /** Reads the upper triangle, as OpenMM does. */
    private int quadrupole() {
        for (int a = 0; a < 3; a++) {
            for (int b = a; b < 3; b++) {
                moments[Moments.QUADRUPOLE + Moments.symmetric(a, b)] =
                        XmlFile.NANOMETRE * XmlFile.NANOMETRE * xml.number("q" + (3 * a + b));
            }
        }
        return 2;
    }

    private int neighbours(int atom, String list) {
        int separation = BONDED.indexOf(list);
        int depth = xml.depth();
        while ((separation >= 0 || list.equals(GROUP)) && xml.child(depth)) {
            int other = xml.integer("v", 0, particles.total() - 1);
            int known = relations.getOrDefault(other, unrelated());
            if (other > atom) {
                relations.put(other, separation < 0 ? known | 1 : 2 * separation + known % 2);
            }
        }
        return 0;
    }
}
