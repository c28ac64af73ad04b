package org.mcptt.server.config;

import java.net.InetAddress;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mcptt.floor.server.Party;
import org.mcptt.input.TextFile;
import org.mcptt.input.YamlNode;
import org.mcptt.server.call.CallPolicy;
import org.mcptt.server.forwarding.ForwardingMode;
import org.mcptt.server.relay.RelaySettings;
import org.mcptt.server.token.PublicKeys;
import org.mcptt.server.token.TokenPolicy;
import org.mcptt.sip.transport.Addresses;

/** The top level of the configuration, and its short sections. */
final class ConfigReader {
    private enum NoSetting {
        MANUAL,
        REJECT
    }

    private final YamlNode root;
    private final List<String> remarks = new ArrayList<>();

    ConfigReader(YamlNode root) {
        this.root = root.keys(
                "domain",
                "users",
                "data",
                "sip",
                "media",
                "floor",
                "admin",
                "records",
                "traces",
                "drain",
                "log",
                "calls",
                "tokens",
                "partners",
                "cluster");
    }

    Config read() {
        String domain = Values.domain(root.get("domain"));
        SipReader sipReader = new SipReader(root.get("sip"), domain);
        SipSettings sip = sipReader.read();
        YamlNode calls = root.section(
                "calls",
                "ring-timeout",
                "max-per-user",
                "no-setting",
                "forwarding",
                "max-forwardings",
                "emergency-priority",
                "first-turn",
                "max-duration",
                "max-duration-without-floor-control",
                "probe-after",
                "max-simultaneous-authorizations");

        root.section("cluster", "listen", "members", "secret");
        root.find("cluster")
                .ifPresent(node ->
                        remarks.add(node.location().describe("cluster has no effect: this version runs as one node")));

        MediaReader media = new MediaReader(root, sip.listen().get(0));
        Placed<RelaySettings> relay = media.relay();
        Party firstTurn = calls.find("first-turn")
                .map(node -> node.choice("value", Party.class))
                .orElse(Party.CALLER);
        Optional<TokenPolicy> tokens = root.find("tokens").map(ConfigReader::tokens);
        int maxAuthorisations = Values.integer(calls, "max-simultaneous-authorizations", 1, 1000, Integer.MAX_VALUE);
        UsersReader users = new UsersReader(
                YamlNode.read(Values.file(root.get("users"))), tokens.isPresent(), maxAuthorisations, remarks);
        return new Config(
                domain,
                users.read(sip.core().isEmpty()),
                sip,
                sipReader.partners(Values.list(root, "partners"), sip),
                tokens,
                media.policy(relay.value(), firstTurn),
                relay,
                callPolicy(calls),
                calls.find("no-setting")
                                .map(node -> node.choice("value", NoSetting.class))
                                .orElse(NoSetting.MANUAL)
                        == NoSetting.REJECT,
                calls.find("forwarding")
                        .map(node -> node.choice("value", ForwardingMode.class))
                        .orElse(ForwardingMode.CLIENT),
                calls.find("emergency-priority").map(ConfigReader::priority).orElse("mcpttp.15"),
                OperationsReader.read(root),
                List.copyOf(remarks));
    }

    private static CallPolicy callPolicy(YamlNode calls) {
        Optional<Duration> longest = calls.find("max-duration").map(YamlNode::duration);
        return new CallPolicy(
                Values.duration(calls, "ring-timeout", Duration.ofSeconds(30)),
                Values.integer(calls, "max-per-user", 1, 999_999_999, 1),
                Values.integer(calls, "max-forwardings", 0, 50, 5),
                longest,
                calls.find("max-duration-without-floor-control")
                        .map(YamlNode::duration)
                        .or(() -> longest),
                Values.duration(calls, "probe-after", Duration.ofSeconds(30)));
    }

    private static String priority(YamlNode node) {
        String value = node.text().strip().toLowerCase(Locale.ROOT);
        if (!value.matches("mcptt[pq]\\.([0-9]|1[0-5])")) {
            throw node.error("'" + node.text()
                    + "' is not a value of RFC 8101, from mcpttp.0 to mcpttp.15 or mcpttq.0 to mcpttq.15");
        }
        return value;
    }

    private static TokenPolicy tokens(YamlNode tokens) {
        tokens.keys("issuer", "audience", "keys", "jwks", "scope");
        var keys = Values.list(tokens, "keys").stream()
                .flatMap(node ->
                        Values.checked(node, () -> PublicKeys.parse(TextFile.read(Values.file(node)))).stream())
                .toList();
        Optional<URL> jwks = tokens.find("jwks").map(node -> node.as(ConfigReader::jwksAddress));
        if (keys.isEmpty() && jwks.isEmpty()) {
            throw tokens.error("give the identity server's keys, as 'keys' or 'jwks'");
        }
        return new TokenPolicy(
                tokens.get("issuer").text(),
                tokens.find("audience").map(YamlNode::text),
                keys,
                jwks,
                tokens.find("scope")
                        .map(node -> Values.nonEmpty(node).stream()
                                .map(YamlNode::text)
                                .toList())
                        .orElse(TokenPolicy.USUAL_SCOPES));
    }

    /** Whoever could change the keys on their way could be any user. */
    private static URL jwksAddress(String text) {
        URI uri = URI.create(text);
        boolean local = "http".equals(uri.getScheme())
                && ("localhost".equals(uri.getHost())
                        || Addresses.literal(String.valueOf(uri.getHost()))
                                .filter(InetAddress::isLoopbackAddress)
                                .isPresent());
        if (uri.getHost() == null || !(local || "https".equals(uri.getScheme()))) {
            throw new IllegalArgumentException("must be an https:// address, or http:// on loopback");
        }
        try {
            return uri.toURL();
        } catch (java.net.MalformedURLException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
