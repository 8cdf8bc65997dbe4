package org.ankh.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Prints each result as one JSON object on one line, for {@code --json}. The field names are a released interface. */
public record JsonReporter(Units units) implements Reporter {
    private static final JsonFactory FACTORY = new JsonFactory();

    private interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    @Override
    public String frame(FrameReport report) {
        return line(json -> {
            json.writeNumberField("frame", report.frame());
            plan(json, report.summary());
            json.writeNumberField("threads", report.cost().ranks().get(0).threads());
            json.writeStringField("units", units.toString());
            object(json, "energy", report.energies(), kcal -> units.perKcal() * kcal);
            if (report.hasVirial()) {
                virial(json, report.result().virial());
            }
            for (GroupTable table : report.groups()) {
                groups(json, table);
            }
            json.writeNumberField("dipole_iterations", report.result().iterations());
            json.writeNumberField("plans", report.plans());
            cost(json, report.cost(), report.analysisSeconds());
        });
    }

    @Override
    public String plan(PlanSummary summary) {
        return line(json -> {
            plan(json, summary);
            json.writeNumberField("bytes_per_rank", summary.plan().bytesPerRank());
        });
    }

    private String line(Fields fields) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text)) {
            json.writeStartObject();
            fields.write(json);
            json.writeEndObject();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text + "\n";
    }

    private static void plan(JsonGenerator json, PlanSummary summary) throws IOException {
        json.writeNumberField("atoms", summary.atoms());
        json.writeNumberField("ranks", summary.ranks());
        json.writeStringField("method", Names.of(summary.plan().method()));
        json.writeStringField("kernel", summary.plan().kernel());
        object(json, "parameters", summary.plan().parameters(), value -> value);
    }

    /** Writes a map as a JSON object, with each value converted. */
    private static <V> void object(JsonGenerator json, String name, Map<String, V> members, UnaryOperator<V> convert)
            throws IOException {
        json.writeObjectFieldStart(name);
        for (Map.Entry<String, V> member : members.entrySet()) {
            json.writeObjectField(member.getKey(), convert.apply(member.getValue()));
        }
        json.writeEndObject();
    }

    private void virial(JsonGenerator json, double[] virial) throws IOException {
        json.writeArrayFieldStart("virial");
        for (int a = 0; a < 3; a++) {
            json.writeStartArray();
            for (int b = 0; b < 3; b++) {
                json.writeNumber(units.perKcal() * virial[3 * a + b]);
            }
            json.writeEndArray();
        }
        json.writeEndArray();
    }

    private void groups(JsonGenerator json, GroupTable groups) throws IOException {
        json.writeObjectFieldStart(groups.term().equals(GroupTable.PERMANENT) ? "groups" : "groups_" + groups.term());
        for (int row = 0; row < groups.rows().length; row++) {
            json.writeObjectFieldStart(groups.names().get(groups.firstRow() + row));
            for (int other = 0; other < groups.names().size(); other++) {
                json.writeNumberField(groups.names().get(other), units.perKcal() * groups.rows()[row][other]);
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private static void cost(JsonGenerator json, JobCost cost, double analysis) throws IOException {
        json.writeObjectFieldStart("timing");
        json.writeNumberField("setup_s", seconds(cost.setupSeconds()));
        times(json, cost.slowest());
        if (analysis > 0) {
            json.writeNumberField("analysis_s", seconds(analysis));
        }
        json.writeEndObject();
        json.writeBooleanField("oversubscribed", cost.oversubscribed());
        json.writeArrayFieldStart("per_rank");
        for (RankCost rank : cost.ranks()) {
            rank(json, rank);
        }
        json.writeEndArray();
    }

    private static void rank(JsonGenerator json, RankCost rank) throws IOException {
        json.writeStartObject();
        json.writeNumberField("threads", rank.threads());
        times(json, rank);
        object(json, "work", rank.work(), count -> count);
        json.writeNumberField("messages", rank.messages());
        json.writeNumberField("bytes", rank.bytes());
        json.writeEndObject();
    }

    private static void times(JsonGenerator json, RankCost rank) throws IOException {
        json.writeNumberField("evaluation_s", seconds(rank.seconds()));
        object(json, "phases", rank.phases(), JsonReporter::seconds);
    }

    /** Rounds to whole nanoseconds, which drops the digits that floating-point arithmetic has added. */
    private static double seconds(double value) {
        return Math.rint(value * 1e9) / 1e9;
    }
}
