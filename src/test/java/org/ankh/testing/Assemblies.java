package org.ankh.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Table;

/** Arranges molecules into systems of about a number of atoms. Lengths are in Å. */
record Assemblies(int atoms, Random random) {
    TestSystem water(Lattice shape) {
        return liquid(Liquid.WATER, shape, Moments.QUADRUPOLES);
    }

    TestSystem liquid(Liquid liquid, Lattice shape, Moments kind) {
        Lattice lattice = sized(shape, liquid.count(atoms) * liquid.volume());
        return TestSystem.of(Cell.of(lattice), kind, liquid.fill(lattice, 1, random));
    }

    TestSystem slab() {
        Lattice lattice = sized(Lattice.box(1, 1.1, 3), 3 * Liquid.WATER.count(atoms) * Liquid.WATER.volume());
        return multipoles(Cell.of(lattice), Liquid.WATER.fill(lattice, 1.0 / 3, random));
    }

    TestSystem droplet() {
        return multipoles(Cell.OPEN, Liquid.WATER.droplet(atoms, random));
    }

    TestSystem clusters(boolean periodic) {
        List<Molecule> molecules = new ArrayList<>();
        for (Point corner :
                List.of(Point.ORIGIN, new Point(500, 0, 0), new Point(0, 400, 0), new Point(300, 300, 600))) {
            Point centre = corner.plus(Point.gaussian(random, 30));
            Liquid.WATER.droplet(atoms / 4, random).forEach(molecule -> molecules.add(molecule.moved(centre)));
        }
        return multipoles(periodic ? Cell.of(Lattice.box(1000, 1000, 1000)) : Cell.OPEN, molecules);
    }

    TestSystem molecularCrystal() {
        Lattice unit = sized(new Lattice(6.3, 0, 0, 0, 7.4, 0, -1.3, 0, 6.6), 4 * Liquid.UREA.volume());
        return crystal(unit, Liquid.UREA.fill(unit, 1, random), Moments.QUADRUPOLES, 0);
    }

    TestSystem rockSalt(double displacement) {
        Lattice unit = Lattice.box(5.64, 5.64, 5.64);
        List<Molecule> ions = IntStream.range(0, 8)
                .mapToObj(i -> Molecules.ion(Integer.bitCount(i) % 2 == 0 ? 1 : -1)
                        .moved(Point.at(unit, i & 1, i >> 1 & 1, i >> 2).times(0.5)))
                .toList();
        return crystal(unit, ions, Moments.CHARGES, displacement);
    }

    TestSystem caesiumChloride(double displacement) {
        Lattice unit = Lattice.box(4.12, 4.12, 4.12);
        List<Molecule> ions = List.of(Molecules.ion(1), Molecules.ion(-1).moved(Point.at(unit, 0.5, 0.5, 0.5)));
        return crystal(unit, ions, Moments.CHARGES, displacement);
    }

    private TestSystem crystal(Lattice unit, List<Molecule> basis, Moments kind, double displacement) {
        int copies =
                repeats(Math.cbrt((double) atoms / (basis.size() * basis.get(0).size())));
        List<Molecule> molecules = new ArrayList<>();
        for (int i = 0; i < copies * copies * copies; i++) {
            Point origin = Point.at(unit, i % copies, i / copies % copies, i / copies / copies);
            basis.forEach(molecule -> molecules.add(molecule.moved(origin.plus(Point.gaussian(random, displacement)))));
        }
        return TestSystem.of(Cell.of(unit.scaled(copies, copies, copies)), kind, molecules);
    }

    TestSystem membrane() {
        double spacing = 5.1;
        double water = 18;
        double gap = 1.6;
        double leaflet = gap + Molecules.LIPID_LENGTH + 3.6;
        double perColumn = 2 * Molecules.LIPID.size() + 3 * spacing * spacing * water / Liquid.WATER.volume();
        int side = repeats(Math.sqrt(atoms / perColumn));
        Lattice lattice = Lattice.box(side * spacing, side * spacing, water + 2 * leaflet);
        List<Molecule> molecules = new ArrayList<>(Liquid.WATER.fill(lattice, water / lattice.length(2), random));
        for (int i = 0; i < 2 * side * side; i++) {
            Point place = new Point(i / 2 % side * spacing, i / 2 / side * spacing, water + leaflet);
            molecules.add(Molecules.LIPID
                    .rotated(Point.Z, 2 * Math.PI * random.nextDouble())
                    .moved(Point.Z.times(gap + 0.6 * random.nextDouble()))
                    .rotated(Point.X, i % 2 * Math.PI)
                    .moved(place.plus(Point.gaussian(random, 0.1))));
        }
        return multipoles(Cell.of(lattice), molecules);
    }

    /** With the rise, twist and radius of B-DNA, along an oblique axis. */
    TestSystem helix() {
        List<Molecule> nucleotide = List.of(
                Molecules.BASE.moved(new Point(0, 3.4, 0)),
                Molecules.SUGAR.moved(Point.polar(9.1, 64, 0)),
                Molecules.PHOSPHATE.moved(Point.polar(9.4, 103, 0)));
        int pairs = repeats(
                atoms / (2.0 * nucleotide.stream().mapToInt(Molecule::size).sum()));
        Point tilt = Point.gaussian(random, 1).unit();
        List<Molecule> molecules = new ArrayList<>();
        for (int i = 0; i < 2 * pairs; i++) {
            int step = i / 2;
            for (Molecule part : nucleotide) {
                molecules.add(part.tumbled(random, 0.05, part.centre().plus(Point.gaussian(random, 0.05)))
                        .rotated(Point.X, i % 2 * Math.PI)
                        .rotated(Point.Z, Math.toRadians(36 * step))
                        .moved(Point.Z.times(3.38 * step))
                        .rotated(tilt, 0.5));
            }
        }
        return multipoles(Cell.OPEN, molecules);
    }

    TestSystem singleAtom(Lattice lattice) {
        Molecule water = Molecules.WATER.tumbled(random, 9, Point.gaussian(random, 3));
        TestSystem system = multipoles(Cell.of(lattice), List.of(water));
        for (Table table : List.of(system.positions(), system.moments())) {
            table.resize(table.columns(), 1);
        }
        system.excluded().clear();
        return system;
    }

    private static TestSystem multipoles(Cell cell, List<Molecule> molecules) {
        return TestSystem.of(cell, Moments.QUADRUPOLES, molecules);
    }

    private static int repeats(double wanted) {
        return (int) Math.max(1, Math.round(wanted));
    }

    private static Lattice sized(Lattice shape, double volume) {
        double scale = Math.cbrt(volume / shape.volume());
        return shape.scaled(scale, scale, scale);
    }
}
