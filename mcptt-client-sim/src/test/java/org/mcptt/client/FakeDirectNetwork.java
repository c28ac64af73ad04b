package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.Equipment;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.client.offnetwork.DirectHandset;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.transport.Addresses;

/**
 * Simulates a network of direct-mode handsets on a fake clock. Alice, bob and carol are at 10.0.0.1, 10.0.0.2 and
 * 10.0.0.3.
 */
final class FakeDirectNetwork {
    private static final List<String> NAMES = List.of("alice", "bob", "carol");
    private static final List<Duration> DEFAULT_DELAY = List.of(Duration.ofMillis(1));

    final FakeClock clock = new FakeClock();
    final List<Packet> sent = new ArrayList<>();

    /** Returns one delay for each copy of a packet to deliver. An empty list drops the packet. */
    Function<Packet, List<Duration>> deliveryDelays = packet -> DEFAULT_DELAY;

    private final Map<InetSocketAddress, BiConsumer<byte[], InetSocketAddress>> listening = new HashMap<>();
    private final Random random;
    private int nextPort = 20_000;

    /** Holds a handset, with the events and audio that it has received. */
    final class DirectClient {
        final DirectHandset handset;
        final List<Event> log = new ArrayList<>();
        final List<Audio> heard = new ArrayList<>();
        private int read;

        private DirectClient(String name, ClientBuilder settings) {
            InetSocketAddress own = addressOf(name);
            MediaSockets media =
                    receiver -> open(own.getAddress(), nextPort += 4, receiver, Kind.RTP, Kind.RTCP, Kind.FLOOR);
            handset = new DirectHandset(
                    settings.direct.setup(name, HandsetFixture.NAMES, own),
                    settings.answer,
                    receiver -> open(own.getAddress(), own.getPort(), receiver, Kind.MONP, Kind.DISCOVERY),
                    clock,
                    random,
                    new Equipment(media, settings.codecs, settings.queueing, heard::add, settings.microphone),
                    log::add);
            var unused = handset.attach();
            read = log.size();
        }

        void call(String callee, CallOption... options) {
            handset.call(HandsetFixture.NAMES.call(callee, null, options));
        }

        void hangUpAndAssertDone() {
            assertThat(handset.hangUp()).isCompleted();
        }

        String status(String key) {
            return handset.status().get(key);
        }

        /**
         * Advances the clock by 20 ms and returns the new events as text, with MCPTT IDs shortened to names and without
         * {@code figures}.
         */
        List<String> takeEvents() {
            clock.elapse(Duration.ofMillis(20));
            List<String> lines = log.subList(read, log.size()).stream()
                    .filter(event -> event.type() != EventType.FIGURES)
                    .map(event -> event.toString()
                            .replaceAll("sip:(\\w+)@mcptt\\.example\\.org", "$1")
                            .replaceAll(" layer-2-id=\\w+", ""))
                    .toList();
            read = log.size();
            return lines;
        }
    }

    FakeDirectNetwork(long seed) {
        random = new Random(seed);
    }

    static InetSocketAddress addressOf(String name) {
        return new InetSocketAddress(Addresses.parse("10.0.0." + (NAMES.indexOf(name) + 1)), MonpMessage.PORT);
    }

    /** Returns settings that list every handset as a peer and turn announcements off. */
    static ClientBuilder withAllPeers() {
        return McpttClient.builder()
                .direct(direct ->
                        NAMES.forEach(name -> direct.announce(null).peer(name, Addresses.text(addressOf(name)))));
    }

    DirectClient addClient(String name, ClientBuilder settings) {
        return new DirectClient(name, settings);
    }

    void drop(Predicate<Packet> which) {
        deliveryDelays = packet -> which.test(packet) ? List.of() : DEFAULT_DELAY;
    }

    void drop(MonpMessage.MessageType type) {
        drop(packet -> packet.monp().filter(message -> message.type() == type).isPresent());
    }

    /** Returns and clears the MONP messages sent so far, each as its time in milliseconds, its sender and its label. */
    List<String> takeMonpMessages() {
        List<Packet> all =
                sent.stream().filter(packet -> packet.kind() == Kind.MONP).toList();
        sent.clear();
        return all.stream()
                .map(packet ->
                        Duration.between(all.get(0).time(), packet.time()).toMillis() + " "
                                + NAMES.get(packet.source().getAddress().getAddress()[3] - 1) + " "
                                + packet.monp().orElseThrow().label())
                .toList();
    }

    MonpMessage firstMonp() {
        return sent.stream()
                .flatMap(packet -> packet.monp().stream())
                .findFirst()
                .orElseThrow();
    }

    void deliver(byte[] octets, InetSocketAddress from, InetSocketAddress to) {
        listening.getOrDefault(to, (nobody, there) -> {}).accept(octets, from);
    }

    int openPorts() {
        return listening.size();
    }

    private MediaSockets.Ports open(InetAddress host, int firstPort, MediaSockets.Receiver receiver, Kind... kinds) {
        MediaSockets.Ports ports = new MediaSockets.Ports() {
            @Override
            public InetSocketAddress address(Kind kind) {
                return new InetSocketAddress(host, firstPort + List.of(kinds).indexOf(kind));
            }

            @Override
            public void send(Kind kind, byte[] octets, InetSocketAddress destination) {
                Packet packet = new Packet(clock.now(), kind, true, address(kind), destination, octets);
                sent.add(packet);
                deliveryDelays
                        .apply(packet)
                        .forEach(delay -> clock.schedule(delay, () -> deliver(octets, address(kind), destination)));
            }

            @Override
            public void close() {
                List.of(kinds).forEach(kind -> listening.remove(address(kind)));
            }
        };
        List.of(kinds)
                .forEach(kind -> listening.put(
                        ports.address(kind), (octets, source) -> receiver.received(kind, octets, source)));
        return ports;
    }
}
