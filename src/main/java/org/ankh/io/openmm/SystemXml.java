package org.ankh.io.openmm;

import java.nio.file.Path;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.frame.Snapshot;
import org.ankh.io.share.Division;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/** Reads an OpenMM System, as a frame whose atoms are all at the origin. Another file gives the positions. */
public final class SystemXml implements FrameSource {
    private final Path path;
    private final Path coordinates;
    private final Division division;
    private final ReadLog log;
    private final XmlFile xml;
    private @Nullable Cell cell;

    public SystemXml(InputFiles files, Division division, ReadLog log) {
        path = log.register(files.system());
        if (files.coordinates() == null) {
            throw new InputException(path + ": an OpenMM System holds no positions; name a State, a PDB file or a"
                    + " trajectory with --coordinates");
        }
        coordinates = files.coordinates();
        this.division = division;
        this.log = log;
        xml = new XmlFile(path);
    }

    @Override
    public AtomLines head() {
        String root = xml.place();
        while (xml.child(1) && !xml.name().equals("Forces")) {
            if (xml.name().equals("PeriodicBoxVectors")) {
                cell = xml.cell();
            } else if (xml.name().equals("Particles")) {
                return new AtomLines(path, root, division.range(countParticles()), log);
            }
        }
        throw new InputException(root + ": the System has no Particles before its Forces");
    }

    private int countParticles() {
        int count = 0;
        while (xml.child(2)) {
            count++;
            if (xml.child(3)) {
                log.note(xml.place() + ": forces on virtual sites are not passed on to the atoms that define them,"
                        + " and their positions are those of the coordinate file");
            }
        }
        if (count == 0) {
            throw xml.error("the System has no particles");
        }
        return count;
    }

    @Override
    public Snapshot body(AtomLines sites) {
        Particles particles = new Particles(sites.range());
        ForceList forces = new ForceList(xml, particles, StateXml.parameters(coordinates), log);
        while (xml.child(1)) {
            if (xml.name().equals("Forces")) {
                forces.read();
            }
        }
        xml.child(0);
        OpenMmRecipe recipe = forces.recipe(sites.place(), cell);
        for (int row = 0; row < sites.range().count(); row++) {
            sites.add(0, 0, 0, particles.line(row));
        }
        return new Snapshot(recipe.periodic() ? cell : null, recipe.rows(), recipe);
    }

    @Override
    public void close() {
        xml.close();
    }
}
