package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values of a JSON document as written, by their pointers, such as {@code /energy/total}. */
record Json(Map<String, String> values) {
    static Json parse(String line) {
        Map<String, String> values = new LinkedHashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(line)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    values.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
                }
            }
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
        return new Json(values);
    }

    String text(String pointer) {
        assertThat(values).containsKey(pointer);
        return values.get(pointer);
    }

    double number(String pointer) {
        return Double.parseDouble(text(pointer));
    }

    /** The members of an object. */
    Map<String, String> under(String pointer) {
        Map<String, String> members = new LinkedHashMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(pointer + "/")) {
                members.put(key.substring(pointer.length() + 1), value);
            }
        });
        return members;
    }
}
