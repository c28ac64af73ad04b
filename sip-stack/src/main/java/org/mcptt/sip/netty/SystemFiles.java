package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.resolver.HostsFileEntriesProvider;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.transport.Addresses;

/** Reads the hosts file and resolv.conf, and follows changes to them. Its methods block, and only one thread may use it. */
final class SystemFiles {
    private static final int DNS_PORT = 53;

    private final Path hostsFile;
    private final Path resolvConf;
    private @Nullable HostsFileEntriesProvider hosts;
    private long hostsModified;

    SystemFiles(Path hostsFile, Path resolvConf) {
        this.hostsFile = hostsFile;
        this.resolvConf = resolvConf;
    }

    /** Returns the system's files. As in the JDK, the property {@code jdk.net.hosts.file} replaces /etc/hosts. */
    static SystemFiles standard() {
        return new SystemFiles(
                Path.of(System.getProperty("jdk.net.hosts.file", "/etc/hosts")), Path.of("/etc/resolv.conf"));
    }

    /** Returns every address that the hosts file has for a name in lower case, IPv4 first. */
    List<InetAddress> addressesOf(String host) {
        long modified = hostsFile.toFile().lastModified();
        if (hosts == null || modified != hostsModified) {
            hosts = HostsFileEntriesProvider.parser().parseSilently(hostsFile.toFile());
            hostsModified = modified;
        }
        List<InetAddress> addresses = new ArrayList<>(hosts.ipv4Entries().getOrDefault(host, List.of()));
        addresses.addAll(hosts.ipv6Entries().getOrDefault(host, List.of()));
        return addresses;
    }

    /** Returns the name servers in resolv.conf, or none if it cannot be read. */
    List<InetSocketAddress> nameServers() {
        try {
            return Files.readAllLines(resolvConf, ISO_8859_1).stream()
                    .map(line -> line.strip().split("[\\s#;]+", -1))
                    .filter(words -> words.length > 1 && words[0].equals("nameserver"))
                    .flatMap(words -> Addresses.literal(words[1]).stream())
                    .map(address -> new InetSocketAddress(address, DNS_PORT))
                    .toList();
        } catch (IOException absent) {
            return List.of();
        }
    }
}
