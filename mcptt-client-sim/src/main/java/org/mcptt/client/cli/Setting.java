package org.mcptt.client.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.access.TokenIn;
import org.mcptt.client.audio.G711;
import org.mcptt.client.script.Words;
import org.mcptt.input.Durations;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.TextFile;
import org.mcptt.input.YamlNode;

/** A key of client.yaml, which is a flag too. {@code apply} throws {@link IllegalArgumentException} at a bad value. */
record Setting(String key, String label, String help, BiConsumer<ClientBuilder, String> apply) {
    private static final String FILE = "FILE";
    private static final String SWITCH = "true|false";

    static final List<Setting> ALL = List.of(
            new Setting("user", "MCPTT-ID", "Who the client is: a name, or a sip: or tel: URI.", ClientBuilder::user),
            new Setting(
                    "answer",
                    "automatic|manual",
                    "The answer setting to publish.",
                    (client, mode) -> client.answer(Words.answerMode(mode))),
            new Setting(
                    "server",
                    "URL",
                    "The registrar and outbound proxy: udp://, tcp:// or tls://HOST:PORT.",
                    ClientBuilder::server),
            new Setting("domain", "DOMAIN", "The domain of MCPTT IDs given as names.", ClientBuilder::domain),
            new Setting("alias-domain", "DOMAIN", "The domain of aliases given as names.", ClientBuilder::aliasDomain),
            new Setting("ims-domain", "DOMAIN", "The domain of the next two.", ClientBuilder::imsDomain),
            new Setting(
                    "public-identity",
                    "URI",
                    "What is registered. Default: sip:USER@IMS-DOMAIN.",
                    ClientBuilder::publicIdentity),
            new Setting(
                    "service-identity",
                    "URI",
                    "The server's PSI. Default: sip:mcptt@IMS-DOMAIN.",
                    ClientBuilder::serviceIdentity),
            new Setting("password", "TEXT", "For digest authentication.", ClientBuilder::password),
            new Setting(
                    "password-file",
                    FILE,
                    "The same, kept out of the process list.",
                    (client, file) -> client.password(secretIn(file))),
            new Setting("token-file", FILE, "An access token.", (client, file) -> client.token(secretIn(file))),
            new Setting(
                    "token-in",
                    "register|publish|both",
                    "Where the token goes. Default: both.",
                    (client, word) -> client.tokenIn(Words.choice("request", word, TokenIn.class))),
            new Setting("client-id", "URN", "Default: a urn:uuid made from the identities.", ClientBuilder::clientId),
            new Setting(
                    "address",
                    "IP",
                    "The local address. Default: the one that leads to the server.",
                    ClientBuilder::address),
            new Setting(
                    "authorities",
                    FILE,
                    "PEM certificates to trust for tls://. Default: Java's.",
                    (client, file) -> client.authorities(Path.of(file))),
            new Setting("codecs", "LIST", "In order of preference. Default: PCMU,PCMA.", Setting::codecs),
            new Setting(
                    "queueing",
                    SWITCH,
                    "Wait for a busy floor instead of being denied.",
                    (client, word) -> client.queueing(Words.truth(word))),
            new Setting(
                    "pre-established",
                    SWITCH,
                    "Keep a pre-established session.",
                    (client, word) -> client.preEstablished(Words.truth(word))),
            new Setting(
                    "location",
                    "LAT,LON",
                    "What an emergency alert reports, in degrees.",
                    (client, text) -> client.location(Words.position(text))),
            new Setting(
                    "keep-alive",
                    "DURATION",
                    "Between SIP keep-alives. Default: 15s.",
                    (client, pause) -> client.keepAlive(Durations.parse(pause))),
            new Setting(
                    "refresh",
                    "DURATION",
                    "Between refreshes of the setting. Default: 30s.",
                    (client, pause) -> client.refresh(Durations.parse(pause))));

    /** Applies a configuration file, but for the keys that flags override. Throws {@link InputException}. */
    static void read(Path file, Set<String> overridden, ClientBuilder client) {
        YamlNode root = YamlNode.read(file).keys(ALL.stream().map(Setting::key).toArray(String[]::new));
        if (root.find("password").isPresent() && root.find("password-file").isPresent()) {
            throw root.get("password-file").error("give password or password-file, not both");
        }
        for (Setting setting : ALL) {
            if (overridden.stream()
                    .noneMatch(key -> key.replace("-file", "").equals(setting.key.replace("-file", "")))) {
                root.find(setting.key).ifPresent(node -> setting.read(node, client));
            }
        }
    }

    boolean isSwitch() {
        return label.equals(SWITCH);
    }

    private void read(YamlNode node, ClientBuilder client) {
        String value = label.equals(FILE)
                ? node.file().toString()
                : label.equals("LIST")
                        ? node.items().stream().map(YamlNode::text).collect(Collectors.joining(","))
                        : key.equals("password") ? node.text() : node.text().strip();
        try {
            apply.accept(client, value);
        } catch (IllegalArgumentException | InputException mistake) {
            throw node.error(String.valueOf(mistake.getMessage()));
        }
    }

    private static String secretIn(String file) {
        List<String> lines = TextFile.read(Path.of(file))
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
        if (lines.size() != 1) {
            throw new Location(file, 0).error(lines.isEmpty() ? "is empty" : "has more than one line");
        }
        return lines.get(0).strip();
    }

    private static void codecs(ClientBuilder client, String list) {
        client.codecs(Arrays.stream(list.split(",", -1))
                .map(name -> Words.choice("codec", name.strip(), G711.class))
                .toList());
    }
}
