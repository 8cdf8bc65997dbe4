package org.ankh.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One scalar line of a formula: a signed sum of terms, assigned or added to a name.
 *
 * @param accumulates whether the terms are added to the target
 */
record Statement(String target, boolean accumulates, List<Term> terms) {
    private static final Pattern CALL = Pattern.compile("(\\w+)\\((\\S+)\\)");
    private static final Pattern SELECT = Pattern.compile("select\\((\\S+) (<=?) (\\S+), (\\S+), (\\S+)\\)");

    /**
     * One operation.
     *
     * @param operator {@code *}, {@code /}, the name of a function, the comparison of a select ({@code <} or
     *     {@code <=}), or empty for a lone operand
     */
    record Term(boolean negative, String operator, List<String> operands) {}

    static Statement parse(String line) {
        String[] sides = line.split(" [+-]?= ");
        if (sides.length != 2) {
            throw new IllegalArgumentException("not a statement: " + line);
        }
        boolean subtracts = line.contains(" -= ");
        List<Term> terms = new ArrayList<>();
        for (String text : (sides[1].startsWith("- ") ? sides[1] : "+ " + sides[1]).split(" (?=[+-] )")) {
            terms.add(term(text.startsWith("-") != subtracts, text.substring(2)));
        }
        return new Statement(sides[0], !line.contains(" = "), terms);
    }

    private static Term term(boolean negative, String text) {
        Matcher select = SELECT.matcher(text);
        if (select.matches()) {
            List<String> operands = List.of(select.group(1), select.group(3), select.group(4), select.group(5));
            return new Term(negative, select.group(2), operands);
        }
        Matcher call = CALL.matcher(text);
        String[] words = text.split(" ");
        if (call.matches()) {
            return new Term(negative, call.group(1), List.of(call.group(2)));
        }
        if (words.length == 1) {
            return new Term(negative, "", List.of(text));
        }
        if (words.length != 3 || !List.of("*", "/").contains(words[1])) {
            throw new IllegalArgumentException("a term is one operation, not: " + text);
        }
        return new Term(negative, words[1], List.of(words[0], words[2]));
    }

    List<String> operands() {
        return terms.stream().flatMap(term -> term.operands().stream()).toList();
    }
}
