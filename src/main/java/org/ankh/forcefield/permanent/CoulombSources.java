package org.ankh.forcefield.permanent;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.ankh.engine.SiteSet;
import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.frames.LocalFrames;
import org.ankh.forcefield.pairs.ClosePartners;
import org.ankh.forcefield.pairs.ScaledPairs;
import org.ankh.forcefield.term.EnergyTerm;
import org.ankh.forcefield.term.TermStep;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.ComputationException;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Profile;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * One set of permanent moments on a rank's atoms, with the parts of an evaluation that every {@link CoulombTerm} needs:
 * the rotation out of the local frames, the engine's sum, bonded scaling, and the forces from the torques. The analyses
 * read the moments as the last evaluation left them. Values here lack the Coulomb constant.
 */
public final class CoulombSources {
    /**
     * In Å: the engine leaves out pairs within this radius, and they are added at their own scale. Further apart,
     * double precision can subtract an excluded pair of multipoles, or of charges at a tenth of the distance. No input
     * is likely to put a pair exactly at the radius, where the engine and the lists might disagree.
     */
    private static final double SKIP_RADIUS = 0.0973118;

    private final LocalAtoms atoms;
    private final PermanentMoments permanent;
    private final Moments kind;
    private final boolean counted;
    private final double coulomb;
    private final ActiveSites sites;
    private final BareSum summation;
    private final LocalFrames frames;
    private final ClosePartners close;
    private final @Nullable ScaledPairs scaledPairs;
    private final Table moments = new Table();
    private final Table derivatives = new Table();
    private final double[] squares;
    private final double[] netCharge = new double[1];
    private final double[] undefinedFrame = new double[1];
    private double skipRadius;
    private boolean retrying;

    /**
     * Collective.
     *
     * @param polarization present if the moments induce dipoles
     * @param counted whether the permanent energy of the moments is part of the result
     * @param mutual whether the induced dipoles induce each other
     */
    public CoulombSources(
            LocalAtoms atoms,
            PermanentMoments permanent,
            @Nullable PolarizationModel polarization,
            boolean counted,
            boolean mutual,
            double coulomb) {
        this.atoms = atoms;
        this.permanent = permanent;
        this.counted = counted;
        this.coulomb = coulomb;
        kind = polarization != null && permanent.kind() == Moments.CHARGES ? Moments.DIPOLES : permanent.kind();
        IntPredicate polarizable =
                atom -> polarization != null && polarization.of(atom).alpha() != 0;
        sites = new ActiveSites(atoms, atom -> permanent.hasMoment(atom) || polarizable.test(atom));
        summation = atoms.topology().vacuumSurface() ? new VacuumSurface(sites, atoms) : sites;
        frames = new LocalFrames(atoms, permanent);
        close = new ClosePartners(atoms, permanent, polarizable, counted, mutual);
        scaledPairs = counted ? new ScaledPairs(atoms, permanent, kind == Moments.CHARGES, close) : null;
        skipRadius = widestRadius();
        squares = kind.squareSums(rotate());
        netCharge[0] = Arrays.stream(moments.column(0), 0, atoms.home()).sum();
        Reduction reduction = new Reduction();
        reduction.sum(squares);
        reduction.sum(netCharge);
        enterUndefinedFrame(reduction);
        reduction.complete(atoms.team().ranks());
        refuseUndefinedFrame();
    }

    private double widestRadius() {
        return kind == Moments.CHARGES ? SKIP_RADIUS / 10 : SKIP_RADIUS;
    }

    public PermanentMoments permanent() {
        return permanent;
    }

    /** What the engine must be ready for. */
    public Moments kind() {
        return kind;
    }

    /** Whether the permanent energy of these moments is part of the result. Otherwise they only polarize. */
    public boolean counted() {
        return counted;
    }

    /** The sums of q², μ·μ and Θ:Θ over all ranks. Refuses a net charge that the present boundary cannot have. */
    public double[] squares() {
        atoms.cell().checkCharge(netCharge[0], squares[0]);
        return squares;
    }

    public ActiveSites sites() {
        return sites;
    }

    /** The engine's sum over the home atoms, with the surface term if the force field has one. */
    public BareSum summation() {
        return summation;
    }

    public ClosePartners close() {
        return close;
    }

    /** The global moments of the home atoms and their ghosts in the present step. */
    public Table moments() {
        return moments;
    }

    /** The gradients and torques of the present step, which the term writes and {@link #finish} passes on. */
    public Table derivatives() {
        return derivatives;
    }

    /** Whether any moments, on any rank, have a local frame. */
    public boolean turns() {
        return frames.turns();
    }

    /** The radius with which the last evaluation succeeded. */
    public double skipRadius() {
        return skipRadius;
    }

    /** What an engine sums of the atoms where they are now. */
    public SiteSet siteSet() {
        return new SiteSet(atoms.cell(), sites.positions(atoms.positions()), kind, sites.moments(kind, rotate()));
    }

    /** Computes the global moments of the home atoms where they are now. */
    public Table rotate() {
        atoms.reserve(moments, kind == Moments.CHARGES ? 1 : Moments.QUADRUPOLES.columns());
        frames.rotate(moments);
        return moments;
    }

    /** Starts an evaluation of the sites that have been placed. Collective. */
    public void begin() {
        skipRadius = retrying ? skipRadius : widestRadius();
        retrying = false;
        sites.engine().skipWithin(skipRadius);

        rotate();
        atoms.team().profile().lap(Phase.FRAMES);
        close.find(skipRadius);
        atoms.team().profile().lap(Phase.CORRECTIONS);
    }

    /** Gives the ghosts their moments. Collective. */
    public void shareMoments() {
        atoms.share(moments);
        atoms.team().profile().lap(Phase.EXCHANGE);
    }

    /** The tally of the permanent energy, which also takes the virial of all that acts on these moments. */
    public Tally permanentEnergy(TermStep step) {
        return step.energy(PermanentEnergy.NAME, coulomb);
    }

    /** Adds bonded scaling, turns the torques into forces, and adds the gradients to those of the step. Collective. */
    public void finish(TermStep step) {
        Profile profile = atoms.team().profile();
        if (scaledPairs != null) {
            scaledPairs.add(moments, step.forces() ? derivatives : null, permanentEnergy(step));
        }
        profile.lap(Phase.CORRECTIONS);
        if (step.forces() && frames.turns()) {
            atoms.clearPartners(derivatives, 3);
            frames.transmit(derivatives, permanentEnergy(step));
            profile.lap(Phase.FRAMES);
            atoms.collect(derivatives, 3);
            profile.lap(Phase.EXCHANGE);
        }
        if (step.forces()) {
            atoms.loops().add(step.gradients(), coulomb, derivatives, 3);
        }
        sites.engine().enterCensus(step.reduction());
        close.enter(step.reduction());
        enterUndefinedFrame(step.reduction());
    }

    private void enterUndefinedFrame(Reduction reduction) {
        undefinedFrame[0] = (double) frames.undefined();
        reduction.max(undefinedFrame);
    }

    private void refuseUndefinedFrame() {
        if (undefinedFrame[0] >= 0) {
            throw atoms.source()
                    .error(
                            (long) undefinedFrame[0],
                            "has no local frame: the atoms that define it coincide or lie on a line");
        }
    }

    /**
     * As {@link EnergyTerm#accept}. Only partners are added back when the engine has left them out. So if it has left
     * out another pair, the step is evaluated again with a smaller radius, and at last only atoms at one place are left
     * out.
     */
    public boolean accept() {
        refuseUndefinedFrame();
        close.refuseTooClose();
        if (sites.engine().skippedPairs() == close.count()) {
            return true;
        }
        if (skipRadius == 0) {
            throw closestStrangers("coincides with %s, and the two interact");
        }
        skipRadius = skipRadius > 10 * ClosePartners.CLOSEST ? skipRadius / 4 : 0;
        retrying = true;
        return false;
    }

    /**
     * The error for the two closest atoms that are no close partners. Collective.
     *
     * @param cause as for {@link ClosestPair#error}
     */
    public ComputationException closestStrangers(String cause) {
        double[] scores = sites.findCrowded();
        for (int row = 0; row < atoms.home(); row++) {
            scores[row] = close.hasClosePartner(row) ? 0 : scores[row];
        }
        return ClosestPair.among(atoms, sites.rows(), scores).error(atoms.source(), cause);
    }

    /** The energy q φ + μ·∇φ + Θ:∇∇φ of a row, from a table of {@link Output#FIELDS}. */
    public double energy(int row, Table fields) {
        double energy = 0;
        for (int c = 0; c < kind.columns(); c++) {
            energy += Moments.multiplicity(c) * moments.column(c)[row] * fields.column(c)[row];
        }
        return energy;
    }

    /** Adds the moments to the first rows of a table that has at least their columns. */
    public void addTo(Table sum, int rows) {
        // Another term may have added ghosts since.
        atoms.reserve(moments, moments.columns());
        for (int c = 0; c < kind.columns(); c++) {
            AtomLoops.add(sum.column(c), 1, moments.column(c), 0, rows);
        }
    }
}
