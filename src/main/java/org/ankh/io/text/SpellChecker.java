package org.ankh.io.text;

import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells a misspelt keyword from any other unknown word, for the Tinker and extended XYZ readers. Both formats skip
 * unknown words in silence, so a typing error would otherwise change the energy unnoticed.
 */
public final class SpellChecker {
    /** From this length on a keyword is still recognisable after two slips. */
    private static final int LONG = 9;

    /** Real Tinker keywords that differ by a letter or two from one that ANKH reads. */
    private static final Set<String> GENUINE = Set.of("chg-11-scale", "dewald");

    private final Set<String> keywords;

    public SpellChecker(Collection<String> keywords) {
        this.keywords = new TreeSet<>(keywords);
    }

    /** The keyword that an unknown word was probably meant to be, or null. */
    @Nullable
    public String meant(String word) {
        if (keywords.contains(word) || GENUINE.contains(word) || !Character.isLetter(word.charAt(0))) {
            return null;
        }
        String stem = word.split("[=:;,]", 2)[0];
        String best = null;
        int fewest = Integer.MAX_VALUE;
        for (String keyword : keywords) {
            int allowed = keyword.length() < LONG ? 1 : 2;
            int slips = Math.abs(stem.length() - keyword.length()) > allowed ? fewest : distance(stem, keyword);
            if (stem.startsWith(keyword) && stem.substring(keyword.length()).matches("[-.]?\\d.*")) {
                slips = 1;
            }
            if (slips <= allowed && slips < fewest) {
                best = keyword;
                fewest = slips;
            }
        }
        return best;
    }

    /** The Damerau-Levenshtein distance: the fewest insertions, deletions, replacements and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
