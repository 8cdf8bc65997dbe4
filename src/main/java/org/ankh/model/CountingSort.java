package org.ankh.model;

import java.util.Arrays;

/** A stable counting sort, with which sites are sorted into leaves and cells. */
public final class CountingSort {
    private CountingSort() {}

    /**
     * Sorts the first items by their keys, and leaves out those whose key is negative.
     *
     * @param starts overwritten: bucket k has the places from {@code starts[k]} up to {@code starts[k + 1]}
     * @param order overwritten with the item at each place
     */
    public static void sort(int[] keys, int count, int[] starts, int[] order) {
        Arrays.fill(starts, 0);
        for (int item = 0; item < count; item++) {
            if (keys[item] >= 0) {
                starts[keys[item]]++;
            }
        }
        for (int key = 1; key < starts.length; key++) {
            starts[key] += starts[key - 1];
        }
        for (int item = count - 1; item >= 0; item--) {
            if (keys[item] >= 0) {
                order[--starts[keys[item]]] = item;
            }
        }
    }
}
