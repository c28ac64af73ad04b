package org.mcptt.server.config;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mcptt.floor.relay.RelayOptions;
import org.mcptt.floor.server.FloorPolicy;
import org.mcptt.floor.server.FloorTimers;
import org.mcptt.floor.server.Party;
import org.mcptt.input.YamlNode;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.relay.RelaySettings;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.ListeningPoint;

/** Reads the {@code media} and {@code floor} sections of the configuration. */
final class MediaReader {
    /** The default is Expedited Forwarding, the class for speech (RFC 4594). */
    private static final int DEFAULT_DSCP = 46;

    private static final List<String> DEFAULT_CODECS = List.of("AMR-WB", "EVS", "PCMU", "PCMA");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})\\s*-\\s*(\\d{1,5})");

    private enum Learned {
        AUDIO,
        FLOOR
    }

    private final YamlNode media;
    private final YamlNode floor;
    private final Located<ListeningPoint> firstListener;

    MediaReader(YamlNode root, Located<ListeningPoint> firstListener) {
        this.media = root.section(
                "media", "address", "advertise", "ports", "codecs", "single-format", "learn", "ice", "dscp");
        this.floor = root.section(
                "floor", "end-of-media", "max-talk", "grace", "inactivity", "preemptive-priority", "acknowledgements");
        this.firstListener = firstListener;
    }

    MediaPolicy policy(RelaySettings relay, Party firstTurn) {
        return new MediaPolicy(
                media.optional("codecs", node -> Values.some(node, MediaReader::codec))
                        .orElse(DEFAULT_CODECS),
                media.find("single-format").map(YamlNode::bool).orElse(false),
                relay.addresses().stream()
                        .map(RelaySettings.Address::advertised)
                        .toList(),
                media.find("ice")
                        .map(node -> node.choice("value", MediaPolicy.Ice.class))
                        .orElse(MediaPolicy.Ice.ANSWER),
                firstTurn);
    }

    Located<RelaySettings> relay() {
        int[] ports =
                media.optional("ports", node -> node.as(MediaReader::range)).orElse(new int[] {20000, 29999});
        List<Learned> learned = Values.list(media, "learn").stream()
                .map(node -> node.choice("value", Learned.class))
                .toList();
        RelayOptions options =
                new RelayOptions(learned.contains(Learned.AUDIO), learned.contains(Learned.FLOOR), floorPolicy());
        return new Located<>(
                new RelaySettings(
                        media.attempt(any -> addresses()).orElse(List.of()),
                        ports[0],
                        ports[1],
                        Values.integer(media, "dscp", 0, 63, DEFAULT_DSCP),
                        options),
                media.find("address").map(YamlNode::location).orElse(firstListener.location()));
    }

    private List<RelaySettings.Address> addresses() {
        ListeningPoint sip = firstListener.value();
        List<InetAddress> bound = media.optional("address", MediaReader::addressList)
                .orElse(List.of(sip.address().getAddress()));
        List<InetAddress> advertised = media.optional("advertise", MediaReader::addressList)
                .orElseGet(() -> bound.stream()
                        .map(address -> address.equals(sip.address().getAddress())
                                ? Addresses.literal(sip.host()).orElse(address)
                                : address)
                        .toList());
        if (advertised.size() != bound.size()) {
            throw media.get("advertise").error("give one address for each in media.address");
        }
        if (advertised.stream().anyMatch(InetAddress::isAnyLocalAddress)) {
            throw media.error("peers cannot send to a wildcard; give one address in media.address or media.advertise");
        }
        return IntStream.range(0, bound.size())
                .mapToObj(i -> new RelaySettings.Address(bound.get(i), advertised.get(i)))
                .toList();
    }

    private FloorPolicy floorPolicy() {
        FloorTimers defaults = FloorTimers.DEFAULT;
        Duration endOfMedia = Values.duration(floor, "end-of-media", defaults.endOfMedia());
        Duration maxTalk = Values.duration(floor, "max-talk", defaults.stopTalking());
        Duration grace = Values.duration(floor, "grace", defaults.grace());
        Duration inactivity = Values.duration(floor, "inactivity", defaults.inactivity());
        return new FloorPolicy(
                floor.attempt(node ->
                                Values.checked(node, () -> new FloorTimers(endOfMedia, maxTalk, grace, inactivity)))
                        .orElse(defaults),
                Values.integer(floor, "preemptive-priority", 1, 255, FloorPolicy.DEFAULT.preemptivePriority()),
                floor.find("acknowledgements").map(YamlNode::bool).orElse(false));
    }

    private static List<InetAddress> addressList(YamlNode node) {
        return Values.nonEmpty(node).stream()
                .map(item -> item.as(Addresses::parse))
                .toList();
    }

    private static String codec(YamlNode node) {
        if (!node.text().matches("[\\w.+-]+")) {
            throw node.error("'" + node.text() + "' is not one encoding name; write a list, as in [AMR-WB, PCMU]");
        }
        return node.text().toUpperCase(Locale.ROOT);
    }

    private static int[] range(String text) {
        if (text.equalsIgnoreCase("any")) {
            return new int[] {0, 0};
        }
        Matcher range = RANGE.matcher(text);
        int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
        int last = range.matches() ? Integer.parseInt(range.group(2)) : 0;
        if (first == 0 || last > 65535 || last - (first + first % 2) < 5) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a range with room for a call's six ports, such as 20000-29999, or 'any'");
        }
        return new int[] {first, last};
    }
}
