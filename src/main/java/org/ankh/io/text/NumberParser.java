package org.ankh.io.text;

/**
 * Parses numbers for {@link Line} and the XML readers. Unlike {@code Double.parseDouble} it reads Fortran's exponents
 * and allocates nothing for ordinary numbers, which matters for files of millions of atoms.
 */
public final class NumberParser {
    /** What {@link #integer} returns for text that is not a whole number. */
    static final int NOT_AN_INTEGER = Integer.MIN_VALUE;

    private static final String EXPONENT_MARKS = "eEdD";
    private static final long EXACT_DIGITS = 1L << 53;
    private static final double[] EXACT_POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private NumberParser() {}

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static boolean isSign(char c) {
        return c == '-' || c == '+';
    }

    static int integer(char[] text, int from, int to) {
        int start = from < to && isSign(text[from]) ? from + 1 : from;
        long value = 0;
        for (int i = start; i < to; i++) {
            value = 10 * value + (text[i] - '0');
            if (!isDigit(text[i]) || value > Integer.MAX_VALUE) {
                return NOT_AN_INTEGER;
            }
        }
        return start == to ? NOT_AN_INTEGER : (int) (text[from] == '-' ? -value : value);
    }

    /** A decimal number with an optional E or D exponent, correctly rounded; NaN for anything else. */
    public static double decimal(char[] text, int from, int to) {
        int start = isSign(text[from]) ? from + 1 : from;
        int point = -1;
        long digits = 0;
        int end = start;
        for (; end < to && (isDigit(text[end]) || (text[end] == '.' && point < 0)); end++) {
            if (text[end] == '.') {
                point = end;
            } else if (digits < EXACT_DIGITS) {
                digits = 10 * digits + (text[end] - '0');
            }
        }
        int exponent = exponent(text, end, to);
        if (end - start == (point < 0 ? 0 : 1) || exponent == NOT_AN_INTEGER) {
            return Double.NaN;
        }
        long power = (long) exponent - (point < 0 ? 0 : end - point - 1);
        if (digits >= EXACT_DIGITS || Math.abs(power) >= EXACT_POWERS.length) {
            return Double.parseDouble(new String(text, from, end - from) + "e" + exponent);
        }
        return text[from] == '-' ? -scaled(digits, (int) power) : scaled(digits, (int) power);
    }

    /** Both operands are exact, so the one operation rounds correctly. */
    private static double scaled(long digits, int power) {
        return power < 0 ? digits / EXACT_POWERS[-power] : digits * EXACT_POWERS[power];
    }

    /** Where the first of several fixed-width numbers that ran together ends, or {@code to}. */
    static int endOfFirst(char[] text, int from, int to) {
        int point = skipDigits(text, isSign(text[from]) ? from + 1 : from, to);
        if (point == to || text[point] != '.') {
            return to;
        }
        int end = skipDigits(text, point + 1, to);
        if (end == to) {
            return to;
        }
        if (text[end] == '.') {
            return endByDecimals(text, point, end, to);
        }
        if (EXPONENT_MARKS.indexOf(text[end]) >= 0) {
            end = skipDigits(text, Math.min(to, end + 2), to);
        }
        // Without a point of its own, what follows a sign may be a Fortran exponent that lacks its letter.
        int nextPoint = end < to && isSign(text[end]) ? skipDigits(text, end + 1, to) : to;
        return nextPoint < to && text[nextPoint] == '.' ? end : to;
    }

    /** Splits numbers such as 1000.1252000.250, on the assumption that each has as many decimals as the last. */
    private static int endByDecimals(char[] text, int point, int nextPoint, int to) {
        int last = nextPoint;
        for (int next = nextPoint; next < to && text[next] == '.'; next = skipDigits(text, next + 1, to)) {
            last = next;
        }
        int end = point + skipDigits(text, last + 1, to) - last;
        return end > point + 1 && end < nextPoint ? end : to;
    }

    private static int exponent(char[] text, int from, int to) {
        if (from == to) {
            return 0;
        }
        return EXPONENT_MARKS.indexOf(text[from]) < 0 ? NOT_AN_INTEGER : integer(text, from + 1, to);
    }

    private static int skipDigits(char[] text, int from, int to) {
        int end = from;
        while (end < to && isDigit(text[end])) {
            end++;
        }
        return end;
    }
}
