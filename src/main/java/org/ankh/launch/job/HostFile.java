package org.ankh.launch.job;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/** Reads the file of {@code --hosts}: a name or IPv4 address to a line, with comments after {@code #}. */
public final class HostFile {
    /** A name cannot begin with a dash, which a remote shell would take for an option. */
    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]*");

    private HostFile() {}

    /** The distinct machines, in order. Batch systems list a node once for each of its cores. */
    public static List<Host> read(String file) {
        return read(file, Host::returnAddress);
    }

    static List<Host> read(String file, Function<Host, InetAddress> returnAddress) {
        Map<InetAddress, Host> hosts = new LinkedHashMap<>();
        List<String> lines = text(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String name = lines.get(i).replaceFirst("#.*", "").strip();
            if (!name.isEmpty()) {
                Host host = resolve(name, file + ":" + (i + 1));
                hosts.putIfAbsent(
                        host.address().isLoopbackAddress() ? InetAddress.getLoopbackAddress() : host.address(), host);
            }
        }
        if (hosts.isEmpty()) {
            throw new InputException(file + ": names no host");
        }
        return reachable(List.copyOf(hosts.values()), returnAddress);
    }

    /** Debian maps a machine's own name to 127.0.1.1. The other hosts need an address that they can reach. */
    private static List<Host> reachable(List<Host> hosts, Function<Host, InetAddress> returnAddress) {
        Optional<Host> other = hosts.stream()
                .filter(host -> !host.address().isLoopbackAddress())
                .findFirst();
        Map<InetAddress, Host> distinct = new LinkedHashMap<>();
        for (Host host : hosts) {
            InetAddress address = host.address().isLoopbackAddress()
                    ? other.map(returnAddress).orElse(host.address())
                    : host.address();
            distinct.putIfAbsent(address, new Host(host.name(), address));
        }
        return List.copyOf(distinct.values());
    }

    private static String text(String file) {
        try {
            byte[] bytes = Files.readAllBytes(Path.of(file));
            boolean wide = bytes.length > 0 && (bytes[0] & 0xfe) == 0xfe;
            return new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8).replace("\ufeff", "");
        } catch (NoSuchFileException missing) {
            throw new InputException(file + ": no such host file");
        } catch (IOException problem) {
            throw new InputException(file + ": cannot read the host file (" + problem + ")");
        }
    }

    private static Host resolve(String name, String place) {
        if (!NAME.matcher(name).matches()) {
            throw new InputException(place + ": \"" + name + "\" is not a host name; give one name or IPv4 address"
                    + " to a line, and the number of ranks with --ranks");
        }
        try {
            return new Host(name, InetAddress.getByName(name));
        } catch (UnknownHostException unknown) {
            throw new ComputationException(place + ": host " + name + ": its name does not resolve");
        }
    }
}
