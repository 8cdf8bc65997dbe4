package org.ankh.study;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.ankh.model.ComputationException;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Parameter;
import org.ankh.report.Costs;
import org.ankh.report.Effort;
import org.ankh.report.Names;

/** Reads back what {@code ankh energy --json} printed for the last frame. */
final class ResultLine {
    /** By JSON pointer, such as {@code /energy/total}. */
    private final Map<String, String> values = new HashMap<>();

    private ResultLine(String json) {
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    values.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
                }
            }
        } catch (IOException malformed) {
            throw new ComputationException("a run's result is not JSON: " + malformed.getMessage());
        }
    }

    static Run parse(Point point, String json) {
        String last = json.strip();
        return new ResultLine(last.substring(last.lastIndexOf('\n') + 1)).run(point);
    }

    private Run run(Point point) {
        Map<Parameter, String> parameters =
                Names.table(Parameter.class, key -> values.get("/parameters/" + key.label()));
        List<Effort> efforts = IntStream.range(0, point.ranks())
                .mapToObj(rank -> effort("/per_rank/" + rank))
                .toList();
        return new Run(
                point,
                Run.Kind.MEASURED,
                count("/atoms"),
                Algorithm.valueOf(text("/method").toUpperCase(Locale.ROOT)),
                parameters,
                new Run.Energy(number("/energy/permanent"), number("/energy/polarization")),
                (int) count("/dipole_iterations"),
                new Costs(number("/timing/setup_s"), efforts, Boolean.parseBoolean(text("/oversubscribed"))));
    }

    private Effort effort(String rank) {
        return new Effort(
                (int) count(rank + "/threads"),
                number(rank + "/evaluation_s"),
                Names.table(Phase.class, phase -> number(rank + "/phases/" + Names.field(phase))),
                Names.table(Work.class, kind -> count(rank + "/work/" + Names.field(kind))),
                count(rank + "/messages"),
                count(rank + "/bytes"));
    }

    private double number(String pointer) {
        return Double.parseDouble(text(pointer));
    }

    private long count(String pointer) {
        return Long.parseLong(text(pointer));
    }

    private String text(String pointer) {
        String value = values.get(pointer);
        if (value == null) {
            throw new ComputationException("a run's result lacks " + pointer);
        }
        return value;
    }
}
