package org.ankh.io.openmm;

import java.nio.file.Path;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.FrameReader;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads an OpenMM System as the main input. A System has no positions, so its one frame has all atoms at the origin,
 * and the frames of {@code --coordinates} replace it.
 */
public final class SystemXml implements FrameReader {
    private final Path path;
    private final Path coordinates;
    private final FileDivision division;
    private final ReadLog log;
    private final boolean vanDerWaals;
    private final XmlFile xml;
    private @Nullable Cell cell;

    public SystemXml(InputFiles files, FileDivision division, ReadLog log) {
        path = log.register(files.system());
        if (files.coordinates() == null) {
            throw new InputException(path + ": an OpenMM System holds no positions; name a State, a PDB file or a"
                    + " trajectory with --coordinates");
        }
        coordinates = files.coordinates();
        vanDerWaals = files.vanDerWaals();
        this.division = division;
        this.log = log;
        xml = new XmlFile(path);
    }

    @Override
    public FramePositions head() {
        String root = xml.place();
        while (xml.child(1) && !xml.name().equals("Forces")) {
            if (xml.name().equals("PeriodicBoxVectors")) {
                cell = xml.cell();
            } else if (xml.name().equals("Particles")) {
                return new FramePositions(path, root, division.range(countParticles()), log);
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
    public FrameContents body(FramePositions sites) {
        ParticleTable particles = new ParticleTable(sites.range(), vanDerWaals);
        ForcesXml forces = new ForcesXml(xml, particles, StateXml.parameters(coordinates), log);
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
        return new FrameContents(recipe.periodic() ? cell : null, recipe.rows(), recipe);
    }

    @Override
    public void close() {
        xml.close();
    }
}
