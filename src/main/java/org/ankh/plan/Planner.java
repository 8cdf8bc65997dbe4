package org.ankh.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ankh.domain.Balancer;
import org.ankh.domain.Grid;
import org.ankh.domain.Shape;
import org.ankh.fft.PairLaw;
import org.ankh.kernel.Vectors;
import org.ankh.model.InputException;
import org.ankh.solver.Method;

/**
 * Picks the cheapest plan whose predicted errors fit a budget, for the engine's search for a plan. For each allowed
 * method and each candidate grid it takes the lowest orders that {@link ErrorModel} accepts, and {@link CostModel}
 * ranks the results. The choice depends only on the arguments and on what the planner has been told through {@link
 * #reconsiders}. It never depends on the machine, and for the FMM not on the number of ranks either.
 */
public final class Planner {
    /** Single precision may use up this share of a budget at most. */
    public static final double ROUNDING_SHARE = 0.4;

    /** Once this many grids have been tried, every other grid is taken to be as unfavourable as the worst of them. */
    private static final int GRIDS_TRIED = 4;

    private final Request request;
    private final Survey survey;
    private final UserParameters fixed;
    private final int ranks;

    /** What has been learnt of each grid that has been tried. */
    private final Map<Grid, Coherence> learnt = new HashMap<>();

    /**
     * A plan with its predictions.
     *
     * @param errors of the far field
     * @param rounding of the near field, if the planner has chosen single precision for it
     * @param allowed the part of the budget that rounding in the near field leaves to the far field
     * @param singleCheck whether single precision will do for the sharper orders that check the plan
     * @param nanos the time of an evaluation on the given ranks
     * @param serialNanos the same on one rank
     */
    public record Choice(
            Plan plan,
            Budget errors,
            Budget rounding,
            Budget allowed,
            boolean singleCheck,
            double nanos,
            double serialNanos) {}

    public Planner(Request request, Survey survey, int ranks) {
        this.request = request;
        this.survey = survey;
        this.ranks = ranks;
        fixed = new UserParameters(request, survey.region().periods());
    }

    /** Whether the user set an order or the compression, and so took charge of the accuracy. */
    public boolean accuracyIsFixed() {
        return fixed.order.isPresent()
                || fixed.equispaced.isPresent()
                || fixed.virial.isPresent()
                || fixed.compression.isPresent();
    }

    /** A plan whose orders were given, as this planner would have made it: small dipoles may run at lower orders. */
    public Plan adopt(Plan given) {
        return new Plan(
                given.method(),
                given.shape(),
                given.orders(),
                given.single(),
                given.singleFar(),
                given.law(),
                given.vector(),
                accuracyIsFixed()
                        ? 0
                        : new ErrorModel(survey, given.shape(), Coherence.NONE).dipoleScale(given.orders()),
                given.balancer(),
                given.bytesPerRank());
    }

    /** Whether the system is so small that the plain Ewald sum is a cheaper check than sharper orders. */
    public boolean checksAgainstEwald() {
        return survey.isSmall() && fixed.law.sumsWholeLattice();
    }

    /**
     * The best plan for a budget.
     *
     * @param caution how many times the model's far-field errors to expect
     */
    public Choice choose(Budget budget, double caution) {
        if (request.method() == Method.EWALD) {
            return ewald(budget);
        }
        fixed.law.checkOutput(budget.perSite());
        return find(budget, caution)
                .or(() -> {
                    // No order has room for repeating errors, so the measurement alone must decide.
                    learnt.replaceAll((grid, coherence) -> Coherence.NONE);
                    return find(budget, caution);
                })
                .orElseThrow(() -> new InputException("no grid and order meet the tolerance for this system"
                        + (request.fixed().isEmpty() ? "" : " with the parameters given")
                        + "; loosen it, or use the ewald method"));
    }

    /** Learns how the errors add up on the grid of a choice. Returns whether the choice then no longer fits. */
    public boolean reconsiders(Choice choice, Coherence found) {
        Grid grid = choice.plan().shape().grid();
        if (learnt.containsKey(grid)) {
            return false;
        }
        Budget errors = found.over(assumed(grid)).times(choice.errors());
        learnt.put(grid, found);
        return !errors.within(choice.allowed());
    }

    /** How the errors on a grid are taken to add up. */
    public Coherence assumed(Grid grid) {
        return learnt.getOrDefault(
                grid,
                learnt.size() < GRIDS_TRIED
                        ? Coherence.NONE
                        : learnt.values().stream().reduce(Coherence.NONE, Coherence::max));
    }

    /** What the error model takes the leaves of a plan to hold. */
    public LeafModel leaves(Plan plan) {
        return new ErrorModel(survey, plan.shape(), Coherence.NONE).leaves(plan.orders());
    }

    /**
     * How many times as long as the best plan for a budget another plan would take on the surveyed sites.
     *
     * @param region the one that the other plan's grid covers
     */
    public double slowdown(Plan plan, Region region, Budget budget) {
        // The FMM's plans must not depend on the number of ranks.
        boolean serial = request.method() == Method.FMM;
        double nanos = new CostModel(
                        survey.within(region), plan.method(), plan.shape(), budget.perSite(), request.dipolePasses())
                .nanos(new StepTimes(plan.orders(), plan.single(), plan.singleFar()), serial ? 1 : ranks);
        return find(budget, 1)
                .map(best -> nanos / (serial ? best.serialNanos() : best.nanos()))
                .orElse(1.0);
    }

    private Optional<Choice> find(Budget budget, double caution) {
        return cheapest(budget, caution, false).or(() -> cheapest(budget, caution, true));
    }

    /** Each method offers its best plan, and the predicted time on the given ranks decides between the methods. */
    private Optional<Choice> cheapest(Budget budget, double caution, boolean lastResort) {
        List<Choice> fitting = new ArrayList<>();
        List<Choice> any = new ArrayList<>();
        for (Method method : methods()) {
            List<Choice> choices = new ArrayList<>();
            for (Shape shape : shapes(method, lastResort)) {
                addChoices(method, shape, budget, caution, choices);
            }
            boolean byRanks = method == Method.FFT;
            choices.sort(Comparator.comparingDouble(byRanks ? Choice::nanos : Choice::serialNanos));
            choices.stream()
                    .filter(choice -> choice.errors().within(choice.allowed()))
                    .findFirst()
                    .ifPresent(fitting::add);
            choices.stream().findFirst().ifPresent(any::add);
        }
        return (fitting.isEmpty() && accuracyIsFixed() ? any : fitting)
                .stream().min(Comparator.comparingDouble(Choice::nanos));
    }

    /** The hybrid method is never the fastest: padding a block for its transform costs more than the M2L it saves. */
    private List<Method> methods() {
        if (request.method() != Method.AUTO) {
            return List.of(request.method());
        }
        return fixed.depth.orElse(0) == 0 ? List.of(Method.FFT, Method.FMM) : List.of(Method.FMM);
    }

    private List<Shape> shapes(Method method, boolean lastResort) {
        List<Shape> shapes = new ArrayList<>(CandidateGrids.candidates(
                survey,
                method,
                fixed,
                lastResort || (request.method() == Method.AUTO && ranks > 1 && survey.isSmall())));
        if (method == Method.HYBRID && ranks == 1 && fixed.depth.orElse(0) == 0 && fixed.block.isEmpty()) {
            // One rank's local sub-problem is the whole system, unless that would store empty cells.
            CandidateGrids.candidates(survey, Method.FFT, fixed, false).stream()
                    .filter(this::isFull)
                    .forEach(shapes::add);
        }
        return shapes;
    }

    private boolean isFull(Shape shape) {
        Grid grid = shape.grid();
        return grid.periodic()
                && survey.occupied(survey.region().edges(grid).volume(), grid.cells()) > 0.99 * grid.cells();
    }

    private void addChoices(Method method, Shape shape, Budget budget, double caution, List<Choice> choices) {
        ErrorModel errors = new ErrorModel(survey, shape, assumed(shape.grid()));
        CostModel cost = new CostModel(survey, method, shape, budget.perSite(), request.dipolePasses());
        boolean single = fixed.law.hasFastKernels()
                && fixed.single.orElse(errors.singleRounding().over(budget) <= ROUNDING_SHARE);
        Budget nearRounding = single && fixed.single.isEmpty() ? errors.singleRounding() : Budget.NONE;
        Budget allowed = budget.beside(nearRounding);
        Budget cautious = allowed.times(1 / caution);
        int lowest = new OrderSearch(fixed, shape, errors, cautious).lowestOrder();
        for (int order = lowest; order <= (OrderSearch.mayRaise(fixed, shape, lowest) ? lowest + 1 : lowest); order++) {
            Orders orders = new OrderSearch(fixed, shape, errors, cautious).complete(order);
            Budget rounding = errors.farRounding(orders);
            boolean singleFar = vector() && fixed.singleFar.orElse(single && rounding.over(cautious) <= ROUNDING_SHARE);
            Budget far = errors.far(orders);
            if (singleFar && fixed.singleFar.isEmpty()) {
                Orders beside = new OrderSearch(fixed, shape, errors, cautious.beside(rounding)).complete(order);
                Budget both = errors.far(beside).with(rounding);
                singleFar = both.within(cautious) || !far.within(cautious);
                orders = singleFar ? beside : orders;
                far = singleFar ? both : far;
            }
            StepTimes times = new StepTimes(orders, single, singleFar);
            Plan plan = new Plan(
                    method,
                    CandidateGrids.withBlock(shape, fixed, orders),
                    orders,
                    single,
                    singleFar,
                    fixed.law,
                    vector(),
                    accuracyIsFixed() ? 0 : errors.dipoleScale(orders),
                    cost.balancer(times, ranks),
                    cost.bytes(times, ranks));
            boolean singleCheck =
                    singleFar && errors.farRounding(orders.sharper()).over(allowed) <= ROUNDING_SHARE;
            choices.add(new Choice(
                    plan,
                    far.times(caution),
                    nearRounding,
                    allowed,
                    singleCheck,
                    cost.nanos(times, ranks),
                    cost.nanos(times, 1)));
        }
    }

    private Choice ewald(Budget budget) {
        Shape none = new Shape(new Grid(1, 1, 1, survey.region().periods()), 0, 1, 0);
        Plan plan = new Plan(
                Method.EWALD,
                none,
                new Orders(0, 0, 0, 0),
                false,
                false,
                PairLaw.COULOMB,
                false,
                0,
                new Balancer(0, 0),
                CostModel.ewaldBytes(survey));
        return new Choice(plan, Budget.NONE, Budget.NONE, budget, false, 0, 0);
    }

    private boolean vector() {
        return !request.portable() && Vectors.available();
    }
}
