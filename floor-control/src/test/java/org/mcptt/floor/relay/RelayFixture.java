package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.FloorPolicy;
import org.mcptt.floor.server.FloorTimers;
import org.mcptt.floor.server.Party;

/** Sets up a relay between Alice and Bob on loopback. Each test of a subclass runs on every available transport. */
@ParameterizedClass
@MethodSource("org.mcptt.floor.relay.Transport#available")
abstract class RelayFixture {
    static final String HOST = "127.0.0.1";
    /** The SSRC of every test packet, which both parties also signal. */
    static final long AUDIO = 0x2a;

    static final FloorMember ALICE = new FloorMember("sip:alice@example.org", false, 0, null, AUDIO);
    static final FloorMember BOB = new FloorMember("sip:bob@example.org", false, 0, null, AUDIO);
    static final byte[] REPORT = hex("80c90001 0000002a");
    static final byte[] RTP_KEEP_ALIVE = hex("80140001 00000000 0000002a");
    static final byte[] STUN_INDICATION = hex("00110000 2112a442 000000000000000000000001");

    /** Returns a policy without retransmissions, so that a test sees only the messages that it caused. */
    static FloorPolicy policy(Duration inactivity) {
        Duration hour = Duration.ofHours(1);
        return new FloorPolicy(
                new FloorTimers(
                        Duration.ofSeconds(6),
                        Duration.ofSeconds(30),
                        hour,
                        inactivity,
                        hour,
                        1,
                        hour,
                        1,
                        hour,
                        1,
                        Duration.ofMillis(200)),
                8,
                false);
    }

    record Phone(Udp rtp, Udp rtcp, Udp floor) {
        MediaPeer sdp() {
            return sdp(true, true, null);
        }

        MediaPeer sdp(boolean sends, boolean receives, InetAddress signalledFrom) {
            return new MediaPeer(rtp.address(), rtcp.address(), floor.address(), sends, receives, signalledFrom);
        }
    }

    @Parameter
    Transport transport;

    final RelayCounters counters = new RelayCounters();
    final CountDownLatch inactive = new CountDownLatch(1);
    TestLoop loop;
    PortPool pool;
    Phone alice;
    Phone bob;
    LegPorts forAlice;
    LegPorts forBob;
    Relay relay;

    private final List<Udp> sockets = new ArrayList<>();
    private final List<TestLoop> loops = new ArrayList<>();

    @BeforeEach
    void openPhones() throws IOException {
        loop = newLoop();
        pool = pool(0, 0);
        alice = phone(HOST);
        bob = phone(HOST);
    }

    @AfterEach
    void closeEverything() throws IOException {
        pool.close();
        loops.forEach(TestLoop::stop);
        for (Udp socket : sockets) {
            socket.close();
        }
    }

    TestLoop newLoop() {
        loops.add(new TestLoop(transport));
        return loops.get(loops.size() - 1);
    }

    PortPool pool(int first, int last) {
        return new PortPool(ip(HOST), first, last, UdpSocket.Binder.of(transport.channels()), 46);
    }

    /** Returns the even first port of a range of free ports, below the ephemeral range. */
    static int freeRange(int count) {
        for (int attempt = 0; attempt < 100; attempt++) {
            int first = 2 * ThreadLocalRandom.current().nextInt(5_000, 9_900);
            if (IntStream.range(first, first + count).allMatch(RelayFixture::isFree)) {
                return first;
            }
        }
        throw new AssertionError("no free ports");
    }

    static boolean isFree(int port) {
        try {
            new Udp(HOST, port).close();
            return true;
        } catch (IOException taken) {
            return false;
        }
    }

    Udp socket(String host, int port) throws IOException {
        sockets.add(new Udp(host, port));
        return sockets.get(sockets.size() - 1);
    }

    Phone phone(String host) throws IOException {
        return new Phone(socket(host, 0), socket(host, 0), socket(host, 0));
    }

    /** Creates a relay that knows no peer yet. */
    void create(RelayOptions options) {
        loop.perform(() -> {
            forAlice = pool.acquire(loop).orElseThrow();
            forBob = pool.acquire(loop).orElseThrow();
            relay = new Relay(loop, forAlice, forBob, options, counters, () -> {
                relay.close();
                inactive.countDown();
            });
        });
    }

    /** Creates a relay that knows both SDPs and has not started. */
    void ring(boolean learnAudio, boolean learnFloor) {
        create(new RelayOptions(learnAudio, learnFloor, policy(Duration.ofHours(1))));
        peer(CALLER, alice.sdp());
        peer(CALLEE, bob.sdp());
    }

    void peer(Party party, MediaPeer peer) {
        loop.perform(() -> relay.peer(party, peer));
    }

    void answer() {
        loop.perform(relay::startWithoutFloorControl);
    }

    void answer(Party firstTurn) {
        loop.perform(() -> relay.startWithFloorControl(ALICE, BOB, firstTurn));
    }

    void awaitDropped(DropCause cause, long count) {
        awaitCondition(() -> counters.dropped(cause) >= count);
        assertThat(loop.get(() -> counters.dropped(cause))).isEqualTo(count);
    }

    /** Sends a packet that has no visible effect, and waits until the relay has received it. */
    void sendAndWait(Party party, Udp from, int port, byte[] datagram) throws IOException {
        OptionalLong before = loop.get(() -> relay.lastHeardNs(party));
        from.send(port, datagram);
        awaitCondition(() -> !loop.get(() -> relay.lastHeardNs(party)).equals(before));
    }

    static void assertPasses(Udp from, int port, Udp to) throws IOException {
        byte[] packet = speech(ThreadLocalRandom.current().nextInt(65_536));
        from.send(port, packet);
        assertThat(to.next()).isEqualTo(packet);
    }

    static void awaitCondition(Callable<Boolean> condition) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofSeconds(20))
                .until(condition);
    }

    static InetAddress ip(String literal) {
        return NetUtil.createInetAddressFromIpAddressString(literal);
    }

    static byte[] speech(int sequence) {
        return hex("8060%04x 00000140 0000002a f1f2f3f4f5".formatted(sequence));
    }

    static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }
}
