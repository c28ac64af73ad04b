package org.mcptt.server.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.mcptt.input.Location;
import org.mcptt.input.YamlNode;
import org.mcptt.server.cluster.ClusterSettings;

/** Reads the {@code cluster} section of the configuration. */
final class ClusterReader {

    private static final int MIN_GOOD_SECRET_LENGTH = 16;
    private static final String LAB_SECRET = "lab-only-and-public";

    private ClusterReader() {}

    static Located<ClusterSettings> read(YamlNode cluster) {
        cluster.keys("listen", "members", "secret");
        // An invalid value is replaced by a placeholder, so that the remaining keys are checked too.
        InetSocketAddress listen = cluster.required("listen", ClusterReader::address)
                .orElse(new InetSocketAddress(InetAddress.getLoopbackAddress(), 1));
        List<InetSocketAddress> members = cluster.required("members", list -> Values.some(list, ClusterReader::address))
                .orElse(List.of());
        String secret = cluster.required("secret", ClusterReader::secret).orElse("");
        return new Located<>(
                new ClusterSettings(listen, members, secret),
                cluster.find("listen").orElse(cluster).location());
    }

    /** Returns the location of the cluster's secret if it is the public one from the examples. */
    static Optional<Location> labSecret(YamlNode root, ClusterSettings settings) {
        return root.find("cluster")
                .filter(any -> settings.secret().equals(LAB_SECRET))
                .map(cluster -> cluster.get("secret").location());
    }

    private static InetSocketAddress address(YamlNode node) {
        InetSocketAddress address = Values.socketAddress(node, 7800);
        if (address.getAddress().isAnyLocalAddress()
                || address.getAddress().isMulticastAddress()
                || address.getPort() == 0) {
            throw node.error("must be the one address and port by which the other members reach this one");
        }
        return address;
    }

    private static String secret(YamlNode node) {
        String secret = Values.secret(node);
        if (secret.isBlank()) {
            throw node.error("must not be empty");
        }
        if (secret.length() < MIN_GOOD_SECRET_LENGTH) {
            node.remark("a cluster.secret of fewer than " + MIN_GOOD_SECRET_LENGTH + " characters can be guessed");
        }
        return secret;
    }
}
