package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.ankh.model.ComputationException;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.ankh.solver.Scaling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The Java signatures, options, JSON fields and exit statuses that users' programs may rely on. Nothing here is ever
 * changed or taken out. {@code src/test/python/test_released.py} does the same for C, Fortran and Python.
 */
class ReleasedInterfaceTest {
    private static final String SHARED_OPTIONS = "--key --multipoles --replicate --polarization --method --tolerance"
            + " --force-tolerance --forces --ranks --hosts --threads --repeat --kernel --grid --depth --order"
            + " --equispaced-order --virial-order --compression --reach --block --precision --xi --images --help"
            + " --coordinates --boundary --predictor --atom-energies --groups --group-row --potentials --probes --map"
            + " --spacing --plot --device --far-precision";
    private static final String PHASES =
            "frames binning exchange near upward m2l fft downward ewald corrections induction";
    private static final String WORK =
            "atoms halo_atoms leaves essential_cells near_pairs m2l_pairs fft_leaves fft_blocks";
    private static final String PARAMETERS =
            "grid depth order equispaced_order virial_order compression reach precision far_precision";

    @Test
    void everyReleasedSignatureRemains() throws IOException {
        Map<String, List<String>> released =
                byType(Files.readAllLines(Path.of("src/test/resources/released/signatures.txt")));
        List<String> arguments = new ArrayList<>(List.of("-public", "-cp", System.getProperty("java.class.path")));
        arguments.addAll(released.keySet());
        StringWriter listing = new StringWriter();
        ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(new PrintWriter(listing), new PrintWriter(listing), arguments.toArray(String[]::new));
        Map<String, List<String>> present = byType(listing.toString().lines().toList());

        assertThat(released).hasSizeGreaterThanOrEqualTo(21);
        released.forEach((type, lines) -> assertThat(present.get(type)).as(type).containsAll(lines));
        // A user's own implementation would lack a new abstract method.
        assertThat(present.get("org.ankh.comm.Communicator"))
                .filteredOn(line -> line.contains("abstract"))
                .isSubsetOf(released.get("org.ankh.comm.Communicator"));
    }

    private static Map<String, List<String>> byType(List<String> lines) {
        Map<String, List<String>> types = new LinkedHashMap<>();
        List<String> members = new ArrayList<>();
        for (String line : lines) {
            if (line.startsWith("public")) {
                members = new ArrayList<>();
                types.put(line.replaceFirst(".*?(class|interface) (\\S+).*", "$2"), members);
            }
            if (line.contains("public ")) {
                members.add(line);
            }
        }
        return types;
    }

    @ParameterizedTest
    @CsvSource({
        "energy, --dipoles --units --json --verbose",
        "plan, --dipoles --units --json --verbose",
        "scale, --input --output --project --project-replicate --latency --bandwidth"
    })
    void everyReleasedOptionRemains(String command, String own) {
        String help = Outcome.of(1, command, "--help").out();
        assertThat(Pattern.compile("(?m)^ +(?:-., )?(--[a-z-]+)")
                        .matcher(help)
                        .results()
                        .map(found -> found.group(1)))
                .contains((SHARED_OPTIONS + " " + own).split(" "));
    }

    /** Programs in C, Fortran and Python pass these constants by their numbers. */
    @Test
    void theReleasedConstantsKeepTheirOrder() {
        assertThat(Method.values()).extracting(Enum::name).startsWith("AUTO", "FMM", "FFT", "HYBRID", "EWALD");
        assertThat(Polarization.values()).extracting(Enum::name).startsWith("NONE", "DIRECT", "MUTUAL");
        assertThat(Scaling.values())
                .extracting(Enum::name)
                .startsWith("PERMANENT", "POLAR", "POLAR_INTRA", "DIRECT", "MUTUAL");
        assertThat(LocalFrame.values())
                .extracting(Enum::name)
                .startsWith("NONE", "Z_ONLY", "Z_THEN_X", "BISECTOR", "Z_BISECT", "THREE_FOLD");
    }

    @Test
    void everyReleasedFieldOfAResultRemains(@TempDir Path folder) throws IOException {
        Json result = Outcome.of(
                        2,
                        "energy",
                        Outcome.WATER,
                        "--json",
                        "--method",
                        "fmm",
                        "--forces",
                        "/dev/null",
                        "--groups",
                        Files.writeString(folder.resolve("groups.txt"), "first 1-3\n"),
                        "--tolerance",
                        "1e-2",
                        "--force-tolerance",
                        "1e-2")
                .result();
        assertFields(result, "", "frame atoms ranks threads method kernel units dipole_iterations oversubscribed");
        assertFields(result, "/energy", "permanent polarization total");
        assertFields(result, "/virial", "0/0 0/1 0/2 1/0 1/1 1/2 2/0 2/1 2/2");
        assertFields(result, "/parameters", PARAMETERS);
        assertFields(result, "/timing", "setup_s evaluation_s analysis_s");
        assertFields(result, "/groups", "first/first first/rest rest/first rest/rest");
        assertFields(result, "/timing/phases", PHASES);
        assertFields(result, "/per_rank/1", "threads evaluation_s messages bytes");
        assertFields(result, "/per_rank/1/phases", PHASES);
        assertFields(result, "/per_rank/1/work", WORK);
    }

    @Test
    void everyReleasedFieldOfAPlanRemains() {
        Json plan = Outcome.of(1, "plan", Outcome.WATER, "--json", "--method", "fmm")
                .result();
        assertFields(plan, "", "atoms ranks method kernel bytes_per_rank");
        assertFields(plan, "/parameters", PARAMETERS);
    }

    @Test
    void theExitStatusesRemain() {
        assertThat(Outcome.of(1, "--version").status()).isZero();
        assertThat(Commands.status(new ComputationException("at run time"))).isEqualTo(1);
        assertThat(Outcome.of(1, "energy", "absent.xyz").status()).isEqualTo(2);
    }

    private static void assertFields(Json json, String object, String names) {
        assertThat(json.under(object)).as(object).containsKeys(names.split(" "));
    }
}
