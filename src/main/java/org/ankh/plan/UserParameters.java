package org.ankh.plan;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.ankh.domain.Grid;
import org.ankh.domain.Morton;
import org.ankh.fft.Expansion;
import org.ankh.fft.PairLaw;
import org.ankh.model.InputException;
import org.ankh.solver.Method;

/**
 * The parameters that the user has set by hand in a {@link Request}, parsed and checked. The {@link Planner} chooses
 * all that are empty here.
 */
final class UserParameters {

    final Optional<Grid> grid;
    final Optional<Integer> depth;
    final Optional<Integer> order;
    final Optional<Integer> equispaced;
    final Optional<Integer> virial;
    final Optional<Double> compression;
    final Optional<Integer> reach;
    final Optional<Integer> block;
    final Optional<Boolean> single;
    final Optional<Boolean> singleFar;
    final PairLaw law;

    /** How many of the grid's axes wrap around: those of the cell, if images are wanted. */
    final int periods;

    private final Map<Parameter, String> texts;

    UserParameters(Request request, int cellPeriods) {
        texts = request.fixed();
        order = whole(Parameter.ORDER, 2, Orders.HIGHEST);
        equispaced = whole(Parameter.EQUISPACED_ORDER, 2, Expansion.nodesFor(Orders.HIGHEST));
        virial = whole(Parameter.VIRIAL_ORDER, 2, Expansion.nodesFor(Orders.HIGHEST));
        compression = real(Parameter.COMPRESSION, 1e-14, 0.1);
        reach = whole(Parameter.REACH, 1, CandidateGrids.LONGEST_REACH);
        block = whole(Parameter.BLOCK, 1, 64);
        single = isSingle(Parameter.PRECISION);
        singleFar = isSingle(Parameter.FAR_PRECISION);
        law = parseLaw(cellPeriods);
        periods = law.periods(cellPeriods);
        Optional<Integer> levels = whole(Parameter.DEPTH, 0, Morton.BITS);
        Optional<Grid> given = text(Parameter.GRID).map(this::parseGrid);
        boolean flat = request.method() == Method.FFT;
        grid = given.or(() -> levels.filter(n -> flat).map(n -> new Grid(1 << n, 1 << n, 1 << n, periods)));
        depth = levels.filter(n -> !flat);
        checkTogether(request.method());
    }

    private void checkTogether(Method method) {
        if (method == Method.EWALD && !texts.isEmpty()) {
            throw new InputException("the ewald method has no parameters to set");
        }
        if (block.filter(side -> Integer.bitCount(side) != 1).isPresent()) {
            throw wrong(Parameter.BLOCK, "a power of two");
        }
        int layers = reach.orElse(1);
        if (layers > (depth.orElse(0) > 0 ? 1 : law.longestReach(layers))) {
            throw new InputException("a reach above 1 needs depth 0 and the exact sum");
        }
        if (grid.isPresent() && depth.isPresent() && CandidateGrids.halvings(grid.get()) < depth.get()) {
            throw wrong(Parameter.GRID, "multiples of " + (1 << depth.get()) + " for depth " + depth.get());
        }
    }

    private PairLaw parseLaw(int cellPeriods) {
        Optional<Double> xi = real(Parameter.XI, 1e-12, 100);
        Optional<Integer> images = whole(Parameter.IMAGES, 0, 100);
        if (cellPeriods == 0 && images.orElse(0) > 0) {
            throw wrong(Parameter.IMAGES, "0 for an open boundary");
        }
        return PairLaw.of(xi, images, cellPeriods);
    }

    private Optional<Boolean> isSingle(Parameter parameter) {
        return text(parameter).map(text -> {
            if (!text.equals("single") && !text.equals("double")) {
                throw wrong(parameter, "single or double");
            }
            return text.equals("single");
        });
    }

    private Grid parseGrid(String text) {
        if (!text.matches("[1-9]\\d{0,5}(x[1-9]\\d{0,5}){2}")) {
            throw wrong(Parameter.GRID, "three counts below a million, such as 12x12x16");
        }
        String[] counts = text.split("x", -1);
        return new Grid(Integer.parseInt(counts[0]), Integer.parseInt(counts[1]), Integer.parseInt(counts[2]), periods);
    }

    private Optional<String> text(Parameter parameter) {
        return Optional.ofNullable(texts.get(parameter))
                .map(text -> text.strip().toLowerCase(Locale.ROOT));
    }

    private Optional<Integer> whole(Parameter parameter, int least, int most) {
        return text(parameter).map(text -> {
            int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
            if (value < least || value > most) {
                throw wrong(parameter, "a whole number from " + least + " to " + most);
            }
            return value;
        });
    }

    private Optional<Double> real(Parameter parameter, double least, double most) {
        return text(parameter).map(text -> {
            double value = text.matches("(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?") ? Double.parseDouble(text) : -1;
            if (value < least || value > most) {
                throw wrong(parameter, "a number from " + least + " to " + most);
            }
            return value;
        });
    }

    private InputException wrong(Parameter parameter, String expected) {
        return new InputException(
                parameter.label().replace('_', '-') + " must be " + expected + ", not '" + texts.get(parameter) + "'");
    }
}
