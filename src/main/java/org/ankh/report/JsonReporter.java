package org.ankh.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.ankh.solver.ForceFieldResult;

/** One JSON object on one line for each result. */
public record JsonReporter(Units units) implements Reporter {
    private static final JsonFactory FACTORY = new JsonFactory();

    private interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    @Override
    public String frame(FrameReport report) {
        return line(json -> {
            json.writeNumberField("frame", report.frame());
            choice(json, report.choice());
            json.writeNumberField("threads", report.costs().ranks().get(0).threads());
            json.writeStringField("units", units.toString());
            energy(json, report.result());
            if (report.forces()) {
                virial(json, report.result().virial());
            }
            groups(json, report.groups());
            json.writeNumberField("dipole_iterations", report.result().iterations());
            costs(json, report.costs(), report.analysisSeconds());
        });
    }

    @Override
    public String plan(PlanSummary choice) {
        return line(json -> {
            choice(json, choice);
            json.writeNumberField("bytes_per_rank", choice.plan().bytesPerRank());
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

    private static void choice(JsonGenerator json, PlanSummary choice) throws IOException {
        json.writeNumberField("atoms", choice.atoms());
        json.writeNumberField("ranks", choice.ranks());
        json.writeStringField("method", Names.field(choice.plan().method()));
        json.writeStringField("kernel", choice.plan().kernel());
        json.writeObjectFieldStart("parameters");
        for (Map.Entry<String, Object> parameter : choice.plan().parameters().entrySet()) {
            json.writeObjectField(parameter.getKey(), parameter.getValue());
        }
        json.writeEndObject();
    }

    private void energy(JsonGenerator json, ForceFieldResult result) throws IOException {
        json.writeObjectFieldStart("energy");
        json.writeNumberField("permanent", units.perKcal() * result.permanent());
        json.writeNumberField("polarization", units.perKcal() * result.polarization());
        json.writeNumberField("total", units.perKcal() * result.energy());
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
        if (groups.rows().length == 0) {
            return;
        }
        json.writeObjectFieldStart("groups");
        for (int row = 0; row < groups.rows().length; row++) {
            json.writeObjectFieldStart(groups.names().get(groups.firstRow() + row));
            for (int other = 0; other < groups.names().size(); other++) {
                json.writeNumberField(groups.names().get(other), units.perKcal() * groups.rows()[row][other]);
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private static void costs(JsonGenerator json, Costs costs, double analysis) throws IOException {
        json.writeObjectFieldStart("timing");
        json.writeNumberField("setup_s", seconds(costs.setupSeconds()));
        times(json, costs.slowest());
        if (analysis > 0) {
            json.writeNumberField("analysis_s", seconds(analysis));
        }
        json.writeEndObject();
        json.writeBooleanField("oversubscribed", costs.oversubscribed());
        json.writeArrayFieldStart("per_rank");
        for (Effort effort : costs.ranks()) {
            rank(json, effort);
        }
        json.writeEndArray();
    }

    private static void rank(JsonGenerator json, Effort effort) throws IOException {
        json.writeStartObject();
        json.writeNumberField("threads", effort.threads());
        times(json, effort);
        json.writeObjectFieldStart("work");
        for (Work kind : Work.values()) {
            json.writeNumberField(Names.field(kind), effort.counted(kind));
        }
        json.writeEndObject();
        json.writeNumberField("messages", effort.messages());
        json.writeNumberField("bytes", effort.bytes());
        json.writeEndObject();
    }

    private static void times(JsonGenerator json, Effort effort) throws IOException {
        json.writeNumberField("evaluation_s", seconds(effort.seconds()));
        json.writeObjectFieldStart("phases");
        for (Phase phase : Phase.values()) {
            json.writeNumberField(Names.field(phase), seconds(effort.seconds(phase)));
        }
        json.writeEndObject();
    }

    /** Whole nanoseconds, without the digits that rounding adds. */
    private static double seconds(double value) {
        return Math.rint(value * 1e9) / 1e9;
    }
}
