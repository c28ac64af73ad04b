package org.mcptt.server.config;

import java.net.InetAddress;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.input.Findings;
import org.mcptt.input.TextFile;
import org.mcptt.input.YamlNode;
import org.mcptt.server.call.CallPolicy;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.token.PublicKeys;
import org.mcptt.server.identity.token.TokenPolicy;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.relay.RelaySettings;
import org.mcptt.server.service.forwarding.ForwardingMode;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.ListeningPoint;

/** Reads the top level of the configuration, and the sections that are too short to have their own reader. */
final class ConfigReader {
    private enum NoSetting {
        MANUAL,
        REJECT
    }

    private final YamlNode root;
    private final Findings findings;

    ConfigReader(YamlNode root, Findings findings) {
        this.findings = findings;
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

    /**
     * Reads all sections. An invalid value is replaced by a placeholder, so that the remaining keys are checked too. No
     * placeholder is ever returned, because any error makes this method throw.
     */
    Config read() {
        String domain = root.required("domain", Values::domain).orElse("invalid");
        Optional<SipReader> sipReader = root.required("sip", node -> new SipReader(node, domain));
        Optional<SipSettings> sip = sipReader.map(SipReader::read);
        List<Partner> partners = sip.map(
                        settings -> sipReader.orElseThrow().partners(Values.list(root, "partners"), settings))
                .orElse(List.of());
        YamlNode calls = root.section(
                "calls",
                "ring-timeout",
                "max-per-user",
                "no-setting",
                "forwarding",
                "max-forwardings",
                "emergency-priority",
                "normal-priority",
                "first-turn",
                "max-duration",
                "max-duration-without-floor-control",
                "probe-after",
                "max-simultaneous-authorizations");

        Optional<Located<ClusterSettings>> cluster = root.optional("cluster", ClusterReader::read);

        MediaReader media = new MediaReader(
                root,
                sip.flatMap(settings -> settings.listen().stream().findFirst())
                        .orElseGet(() -> new Located<>(ListeningPoint.parse("udp://127.0.0.1:0"), root.location())));
        Located<RelaySettings> relay = media.relay();
        MediaPolicy mediaPolicy =
                media.policy(relay.value(), Values.choice(calls, "first-turn", Party.class, Party.CALLER));
        Optional<TokenPolicy> tokens = root.optional("tokens", node -> tokens(node, sip.flatMap(SipSettings::tls)));
        CallPolicy callPolicy = callPolicy(calls);
        boolean needsSetting =
                Values.choice(calls, "no-setting", NoSetting.class, NoSetting.MANUAL) == NoSetting.REJECT;
        ForwardingMode forwarding = Values.choice(calls, "forwarding", ForwardingMode.class, ForwardingMode.CLIENT);
        String priority =
                calls.optional("emergency-priority", ConfigReader::priority).orElse("mcpttp.15");
        String normalPriority = calls.optional("normal-priority", node -> normalPriority(node, priority))
                .orElse(priority.replaceFirst("[0-9]+", "0"));
        Optional<OperationsSettings> operations = root.attempt(OperationsReader::read);
        int maxAuthorisations = Values.integer(calls, "max-simultaneous-authorizations", 1, 1000, Integer.MAX_VALUE);
        Optional<UsersReader> users = root.required(
                "users", node -> new UsersReader(node, root.find("tokens").isPresent(), maxAuthorisations, findings));
        Optional<UserDirectory> directory = users.map(
                reader -> reader.read(domain, sip.flatMap(SipSettings::core).isEmpty(), partners));

        findings.requireNoMistake();
        return new Config(
                domain,
                directory.orElseThrow(),
                sip.orElseThrow(),
                partners,
                tokens,
                mediaPolicy,
                relay,
                callPolicy,
                needsSetting,
                forwarding,
                priority,
                normalPriority,
                operations.orElseThrow(),
                cluster,
                findings.remarks(),
                Stream.concat(
                                users.orElseThrow().labPasswords().stream(),
                                cluster.flatMap(settings -> ClusterReader.labSecret(root, settings.value())).stream())
                        .toList());
    }

    private static CallPolicy callPolicy(YamlNode calls) {
        Optional<Duration> maxDuration = calls.find("max-duration").map(YamlNode::duration);
        return new CallPolicy(
                Values.duration(calls, "ring-timeout", Duration.ofSeconds(30)),
                Values.integer(calls, "max-per-user", 1, 999_999_999, 1),
                Values.integer(calls, "max-forwardings", 0, 50, 5),
                maxDuration,
                calls.find("max-duration-without-floor-control")
                        .map(YamlNode::duration)
                        .or(() -> maxDuration),
                Values.duration(calls, "probe-after", Duration.ofSeconds(30)));
    }

    private static String normalPriority(YamlNode node, String emergency) {
        String value = priority(node);
        if (value.equals(emergency)) {
            throw node.error("must differ from calls.emergency-priority, which is " + emergency);
        }
        return value;
    }

    private static String priority(YamlNode node) {
        String value = node.text().strip().toLowerCase(Locale.ROOT);
        if (!value.matches("mcptt[pq]\\.([0-9]|1[0-5])")) {
            throw node.error("'" + node.text()
                    + "' is not a value of RFC 8101, from mcpttp.0 to mcpttp.15 or mcpttq.0 to mcpttq.15");
        }
        return value;
    }

    private static TokenPolicy tokens(YamlNode tokens, Optional<Tls> tls) {
        tokens.keys("issuer", "audience", "keys", "jwks", "scope");
        var keys = Values.each(
                        tokens,
                        "keys",
                        node -> Values.checked(node, () -> PublicKeys.parse(TextFile.read(Values.file(node)))))
                .stream()
                .flatMap(Collection::stream)
                .toList();
        if (Values.list(tokens, "keys").isEmpty() && tokens.find("jwks").isEmpty()) {
            tokens.report("give the identity server's keys, as 'keys' or 'jwks'");
        }
        return new TokenPolicy(
                tokens.required("issuer", YamlNode::text).orElse(""),
                tokens.optional("audience", YamlNode::text),
                keys,
                tokens.optional("jwks", node -> node.as(ConfigReader::jwksAddress)),
                tokens.find("jwks").flatMap(url -> tls).map(Tls::httpsSockets),
                tokens.optional("scope", node -> Values.some(node, YamlNode::text))
                        .orElse(TokenPolicy.DEFAULT_SCOPES));
    }

    /**
     * Requires HTTPS except on loopback, because whoever could alter the keys in transit could impersonate any user.
     */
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
        } catch (MalformedURLException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
