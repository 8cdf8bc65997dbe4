package org.ankh.model;

import java.util.ArrayList;
import java.util.List;

/** A tally for each item of a parallel loop, added up in item order so that threads change no bit. */
public final class Tallies {
    private final List<Tally> parts = new ArrayList<>();
    private int used;

    /** Starts a loop of this many items, all at zero. */
    public void reset(int items) {
        while (parts.size() < items) {
            parts.add(new Tally());
        }
        used = items;
        for (int i = 0; i < used; i++) {
            parts.get(i).clear();
        }
    }

    public Tally of(int item) {
        return parts.get(item);
    }

    public void addTo(Tally total) {
        for (int i = 0; i < used; i++) {
            total.add(parts.get(i));
        }
    }
}
