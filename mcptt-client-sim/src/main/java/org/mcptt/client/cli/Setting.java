package org.mcptt.client.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.Identities;
import org.mcptt.client.access.TokenIn;
import org.mcptt.client.script.Words;
import org.mcptt.input.Durations;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.TextFile;
import org.mcptt.input.YamlNode;

/**
 * Defines one setting, which is both a key of client.yaml and a command-line flag. {@code apply} throws
 * {@link IllegalArgumentException} if the value is invalid.
 */
record Setting(String key, String label, String help, BiConsumer<ClientBuilder, String> apply) {
    private static final String FILE = "FILE";
    private static final String LIST = "LIST";
    private static final String PEERS = "MCPTT-ID=IP";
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
            // The next three settings are read by the command itself, not by the builder.
            new Setting(
                    "codecs", LIST, "In order of preference. Default: " + Codecs.DEFAULT + ".", (client, list) -> {}),
            new Setting(
                    "sound",
                    SWITCH,
                    "Use the microphone and speaker. Default: at a terminal.",
                    (client, word) -> Words.truth(word)),
            new Setting(
                    "contacts",
                    LIST,
                    "Users for Tab to complete.",
                    (client, list) -> items(list).forEach(Identities::checked)),
            new Setting(
                    "off-network",
                    SWITCH,
                    "Direct mode: call other clients with no server.",
                    (client, word) -> client.offNetwork(Words.truth(word))),
            new Setting(
                    "peer",
                    PEERS,
                    "Off-network: a user at a fixed address. May be repeated.",
                    (client, list) -> items(list).forEach(item -> peer(client, item))),
            new Setting(
                    "neighbours",
                    LIST,
                    "Off-network: the IP addresses, or a multicast group, that discovery reaches.",
                    (client, list) -> client.direct(direct -> items(list).forEach(direct::neighbour))),
            new Setting(
                    "announce",
                    "DURATION|off",
                    "Off-network: between announcements. Default: 5s.",
                    (client, pause) -> client.direct(
                            direct -> direct.announce(pause.equalsIgnoreCase("off") ? null : Durations.parse(pause)))),
            new Setting("monp-port", "PORT", "Off-network; discovery has the next. Default: 8809.", Setting::port),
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

    static List<String> items(String list) {
        return Arrays.stream(list.split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    boolean isSwitch() {
        return label.equals(SWITCH);
    }

    boolean isList() {
        return label.equals(LIST) || label.equals(PEERS);
    }

    /** Returns the key without {@code -file}, so that a flag overrides both a value and the file that holds it. */
    String subject() {
        return key.replace("-file", "");
    }

    /** Returns the YAML value in the form that a flag would have. Throws {@link InputException} if it is invalid. */
    String valueIn(YamlNode node) {
        if (isList()) {
            return node.items().stream().map(YamlNode::text).collect(Collectors.joining(","));
        }
        return label.equals(FILE)
                ? node.file().toString()
                : key.equals("password") ? node.text() : node.text().strip();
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

    private static void peer(ClientBuilder client, String item) {
        int sign = item.lastIndexOf('=');
        if (sign < 0) {
            throw new IllegalArgumentException("'" + item + "' is not a user and an address, as in bob=127.0.0.3");
        }
        client.direct(direct -> direct.peer(item.substring(0, sign), item.substring(sign + 1)));
    }

    private static void port(ClientBuilder client, String digits) {
        if (!digits.matches("\\d{1,5}")) {
            throw new IllegalArgumentException("'" + digits + "' is not a port number");
        }
        client.direct(direct -> direct.port(Integer.parseInt(digits)));
    }
}
