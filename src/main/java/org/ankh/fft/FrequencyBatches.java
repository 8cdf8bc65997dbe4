package org.ankh.fft;

import java.util.ArrayList;
import java.util.List;

/**
 * Groups the cell frequencies (kx, ky) of one plane into batches, with one frequency in each lane of a vector, for the
 * {@link NodeTransform}. In a rectangular cell the frequencies (±kx, ±ky) have the same eigenvalues, so four batches
 * that are mirror images share one <em>block</em> of the {@link Spectrum}. The frequencies that are left over form
 * batches with a block each.
 */
final class FrequencyBatches {
    /** The frequency in a lane. */
    record Frequency(int x, int y) {}

    /** The frequencies of one vector, and the block of the spectrum that they take. */
    record Batch(List<Frequency> lanes, int block) {}

    private final List<Batch> batches = new ArrayList<>();

    /** For each block, one of its batches. */
    private final List<Batch> blocks = new ArrayList<>();

    FrequencyBatches(FourierAxis x, FourierAxis y, int lanes) {
        List<List<Frequency>> whole = new ArrayList<>();
        List<Frequency> rest = new ArrayList<>();
        int most = (x.mirrored() ? 2 : 1) * (y.mirrored() ? 2 : 1);
        for (int kx = x.lowestStored(); kx <= x.half(); kx++) {
            for (int ky = y.lowestStored(); ky <= y.half(); ky++) {
                List<Frequency> images = images(x, kx, y, ky);
                if (images.size() == most) {
                    whole.add(images);
                } else {
                    rest.addAll(images);
                }
            }
        }
        int first = 0;
        for (; first + lanes <= whole.size(); first += lanes) {
            for (int image = 0; image < most; image++) {
                List<Frequency> batch = new ArrayList<>();
                for (List<Frequency> images : whole.subList(first, first + lanes)) {
                    batch.add(images.get(image));
                }
                add(batch, image == 0);
            }
        }
        whole.subList(first, whole.size()).forEach(rest::addAll);
        for (int from = 0; from < rest.size(); from += lanes) {
            add(List.copyOf(rest.subList(from, Math.min(rest.size(), from + lanes))), true);
        }
    }

    private static List<Frequency> images(FourierAxis x, int kx, FourierAxis y, int ky) {
        List<Frequency> images = new ArrayList<>();
        for (int flips = 0; flips < 4; flips++) {
            if ((flips < 2 || x.hasImage(kx)) && (flips % 2 == 0 || y.hasImage(ky))) {
                images.add(new Frequency(flips < 2 ? kx : -kx, flips % 2 == 0 ? ky : -ky));
            }
        }
        return images;
    }

    private void add(List<Frequency> lanes, boolean newBlock) {
        Batch batch = new Batch(lanes, blocks.size() - (newBlock ? 0 : 1));
        batches.add(batch);
        if (newBlock) {
            blocks.add(batch);
        }
    }

    List<Batch> batches() {
        return batches;
    }

    List<Batch> blocks() {
        return blocks;
    }
}
