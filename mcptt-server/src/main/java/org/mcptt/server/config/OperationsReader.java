package org.mcptt.server.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.mcptt.input.YamlNode;
import org.mcptt.sip.netty.Tls;

/** Reads the keys {@code data}, {@code admin}, {@code records}, {@code traces}, {@code drain} and {@code log}. */
final class OperationsReader {
    private OperationsReader() {}

    static OperationsSettings read(YamlNode root) {
        Path file = Path.of(root.location().file());
        Optional<YamlNode> data = root.find("data");
        // The store is named after the domain, so that two systems can be configured in one folder.
        Path store = root.optional("data", YamlNode::file)
                .orElse(file.resolveSibling("data"))
                .resolve(root.required("domain", Values::domain).orElse("") + ".db");
        YamlNode admin = root.section("admin", "listen", "token", "tls");
        return new OperationsSettings(
                file,
                new Located<>(store, data.orElse(root).location()),
                admin.optional("listen", listen -> new Located<>(admin(admin, listen), listen.location())),
                Duration.ofDays(Values.integer(root.section("records", "keep-days"), "keep-days", 1, 36_500, 30)),
                Values.integer(root.section("traces", "megabytes"), "megabytes", 0, 1024, 16) << 20,
                Values.duration(root.section("drain", "grace"), "grace", Duration.ofSeconds(15)),
                root.section("log", "format")
                        .find("format")
                        .map(node -> node.choice("format", OperationsSettings.LogFormat.class))
                        .orElse(OperationsSettings.LogFormat.TEXT));
    }

    private static OperationsSettings.Admin admin(YamlNode admin, YamlNode listen) {
        InetSocketAddress address = Values.socketAddress(listen, 8080);
        Optional<String> token = admin.optional("token", OperationsReader::token);
        if (admin.find("token").isEmpty() && !address.getAddress().isLoopbackAddress()) {
            listen.report("must be a loopback address, unless admin.token is given");
        }
        return new OperationsSettings.Admin(address, token, admin.optional("tls", OperationsReader::identity));
    }

    private static String token(YamlNode node) {
        String token = Values.secret(node);
        if (!token.matches("[!-~]{8,}")) {
            throw node.error("must be 8 or more ASCII characters, without spaces");
        }
        return token;
    }

    private static Tls.Identity identity(YamlNode tls) {
        tls.keys("certificate", "key");
        Tls.Identity identity = new Tls.Identity(Values.file(tls.get("certificate")), Values.file(tls.get("key")));
        return Values.checked(tls, () -> {
            var unused = new Tls(identity, null);
            return identity;
        });
    }
}
