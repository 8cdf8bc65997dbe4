package org.ankh.study;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ankh.model.ComputationException;
import org.ankh.report.JobCost;
import org.ankh.report.RankCost;
import org.ankh.solver.Method;

/** Reads the result that a study's run of {@code ankh energy --json} printed for its last frame. */
final class ResultParser {
    /** The members of each JSON object, by the object's pointer, such as {@code /per_rank/0/work}. */
    private final Map<String, Map<String, String>> objects = new HashMap<>();

    private ResultParser(String json) {
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    JsonPointer object = parser.getParsingContext().getParent().pathAsPointer();
                    objects.computeIfAbsent(object.toString(), absent -> new LinkedHashMap<>())
                            .put(parser.currentName(), parser.getText());
                }
            }
        } catch (IOException malformed) {
            throw new ComputationException("a run's result is not JSON: " + malformed.getMessage());
        }
    }

    static CaseResult parse(ScalingCase point, String output) {
        String lines = output.strip();
        ResultParser json = new ResultParser(lines.substring(lines.lastIndexOf('\n') + 1));
        Map<String, Double> energies = json.members("/energy", Double::valueOf);
        energies.remove("total");
        List<RankCost> ranks = IntStream.range(0, point.ranks())
                .mapToObj(rank -> json.rank("/per_rank/" + rank))
                .toList();
        double setUp = Double.parseDouble(json.text("/timing", "setup_s"));
        return new CaseResult(
                point,
                false,
                Long.parseLong(json.text("", "atoms")),
                Method.valueOf(json.text("", "method").toUpperCase(Locale.ROOT)),
                json.members("/parameters", text -> text),
                energies,
                new JobCost(setUp, ranks, Boolean.parseBoolean(json.text("", "oversubscribed"))));
    }

    private RankCost rank(String object) {
        return new RankCost(
                Integer.parseInt(text(object, "threads")),
                Double.parseDouble(text(object, "evaluation_s")),
                members(object + "/phases", Double::valueOf),
                members(object + "/work", Long::valueOf),
                Long.parseLong(text(object, "messages")),
                Long.parseLong(text(object, "bytes")));
    }

    private <V> Map<String, V> members(String object, Function<String, V> convert) {
        Map<String, V> members = new LinkedHashMap<>();
        objects.getOrDefault(object, Map.of()).forEach((name, text) -> members.put(name, convert.apply(text)));
        return members;
    }

    private String text(String object, String name) {
        String value = objects.getOrDefault(object, Map.of()).get(name);
        if (value == null) {
            throw new ComputationException("a run's result lacks " + object + "/" + name);
        }
        return value;
    }
}
