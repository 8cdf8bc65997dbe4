package org.ankh.launch.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ankh.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hosts are addresses, so that nothing is looked up, and none is contacted. */
class HostFileTest {
    @TempDir
    Path directory;

    private List<Host> read(String text, Charset encoding) throws IOException {
        return HostFile.read(
                Files.writeString(directory.resolve("hosts"), text, encoding).toString());
    }

    private List<Host> read(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void keepsEachMachineOnceInOrder(String encoding) throws IOException {
        String text = "\ufeff# nodes\r\n192.0.2.2\r\n\r\n\t192.0.2.1 # large\r\n192.0.2.2";
        assertThat(read(text, Charset.forName(encoding)))
                .extracting(Host::name)
                .containsExactly("192.0.2.2", "192.0.2.1");
    }

    @Test
    void loopbackAddressesAreOneMachineThatOthersReachByItsOwnAddress() throws IOException {
        assertThat(read("127.0.0.1\n127.0.1.1\n")).hasSize(1);
        InetAddress own = InetAddress.getByName("192.0.2.9");
        Path file = Files.writeString(directory.resolve("hosts"), "127.0.1.1\n192.0.2.1\n192.0.2.9\n");
        assertThat(HostFile.read(file.toString(), other -> own))
                .containsExactly(new Host("127.0.1.1", own), new Host("192.0.2.1", InetAddress.getByName("192.0.2.1")));
    }

    /** The table's heading takes 17 bytes, and an entry 25 and the digits of its rank: 2,297 take 65,520. */
    @Test
    void refusesMoreRanksThanMpjCanStartOverTcp() throws IOException {
        List<Host> hosts = read("192.0.2.1\n192.0.2.2\n");
        PortTable.checkCapacity(hosts, 2297);
        assertThatThrownBy(() -> PortTable.checkCapacity(hosts, 2298))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("at most 2297 ranks", "--device native");
    }

    @ParameterizedTest
    @ValueSource(strings = {"node1 slots=4", "node1:4", "-v", "a;b", "$(a)"})
    void refusesWhatIsNoName(String line) {
        assertThatThrownBy(() -> read("127.0.0.1\n" + line))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("hosts:2: \"" + line + "\"");
    }

    @Test
    void refusesAnEmptyOrMissingFile() {
        assertThatThrownBy(() -> read("# none\n")).hasMessageContaining("names no host");
        assertThatThrownBy(() -> HostFile.read(directory + "/absent"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no such host file");
    }
}
