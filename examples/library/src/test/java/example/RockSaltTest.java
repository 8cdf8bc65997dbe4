package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class RockSaltTest {
    @Test
    void theMadelungConstantIsRight() {
        assertEquals(1.747564594633, RockSalt.madelungConstant(), 1.75e-6);
    }

    @Test
    void theLibraryBringsNeitherMpjNorTheCommandLine() {
        assertThrows(ClassNotFoundException.class, () -> Class.forName("mpi.MPI"));
        assertThrows(ClassNotFoundException.class, () -> Class.forName("picocli.CommandLine"));
        assertThrows(ClassNotFoundException.class, () -> Class.forName("org.slf4j.simple.SimpleLogger"));
    }
}
