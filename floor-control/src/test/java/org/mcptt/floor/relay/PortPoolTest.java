package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.server.FloorPolicy;

/** Tests how media ports are acquired, reused, moved between event loops and freed. */
class PortPoolTest extends RelayFixture {
    private Optional<LegPorts> acquire() {
        return loop.get(() -> pool.acquire(loop));
    }

    private int useRange(int count) throws IOException {
        int first = freeRange(count);
        pool = pool(first, first + count - 1);
        return first;
    }

    private static List<Integer> ports(LegPorts... legs) {
        return Stream.of(legs)
                .flatMap(leg -> Stream.of(leg.rtp(), leg.rtcp(), leg.floor()))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void sixPortsServeExactlyOneCall(int offset) throws Exception {
        int first = freeRange(7) + offset;
        pool = pool(first, first + 5);
        assertThat(isFree(first)).as("opened only on need").isTrue();
        LegPorts one = acquire().orElseThrow();
        LegPorts two = acquire().orElseThrow();

        assertThat(acquire()).isEmpty();
        assertThat(ports(one, two))
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(first, first + 6).boxed().toList());
        assertThat(List.of(one, two)).allMatch(leg -> leg.rtp() % 2 == 0 && leg.rtcp() == leg.rtp() + 1);
        assertThat(pool.inUse()).isEqualTo(6).isEqualTo(pool.capacity());
    }

    @Test
    void ephemeralPortsComeInPairsToo() {
        for (int i = 0; i < 20; i++) {
            LegPorts leg = acquire().orElseThrow();
            assertThat(leg.rtp()).isEven().isEqualTo(leg.rtcp() - 1);
        }
    }

    @Test
    void theLongestIdlePortsAreReusedFirst() throws Exception {
        useRange(9);
        List<LegPorts> legs = List.of(
                acquire().orElseThrow(), acquire().orElseThrow(), acquire().orElseThrow());
        loop.perform(() -> Stream.of(1, 2, 0).forEach(i -> legs.get(i).close()));
        assertThat(pool.inUse()).isZero();
        assertThat(ports(legs.get(0))).as("kept open").noneMatch(RelayFixture::isFree);

        assertThat(ports(
                        acquire().orElseThrow(),
                        acquire().orElseThrow(),
                        acquire().orElseThrow()))
                .isEqualTo(ports(legs.get(1), legs.get(2), legs.get(0)));
    }

    @Test
    void portsOfAnotherProcessAreSkippedUntilItLetsGo() throws Exception {
        int first = useRange(6);
        Udp other = socket(HOST, first + 1);
        assertThat(acquire().orElseThrow().rtp()).isEqualTo(first + 4);
        assertThat(acquire()).isEmpty();

        other.close();
        awaitCondition(() -> acquire().isPresent());
        assertThat(pool.inUse()).isEqualTo(6);
    }

    @Test
    void anotherLoopTakesOverIdlePortsAndCanUseThemAtOnce() throws Exception {
        useRange(6);
        List<TestLoop> loops = List.of(loop, newLoop(), newLoop());
        for (int call = 0; call < 30; call++) {
            loop = loops.get(call % 3);
            boolean abandoned = call % 4 == 3;
            loop.perform(() -> {
                forAlice = pool.acquire(loop).orElseThrow();
                forBob = pool.acquire(loop).orElseThrow();
                relay = new Relay(
                        loop,
                        forAlice,
                        forBob,
                        new RelayOptions(false, false, policy(Duration.ofHours(1))),
                        counters,
                        () -> {});
                if (abandoned) {
                    // The next event loop takes the ports while they are still being moved to this one.
                    relay.close();
                }
                relay.peer(CALLER, alice.sdp());
                relay.peer(CALLEE, bob.sdp());
                relay.startWithFloorControl(ALICE, BOB, CALLER);
            });
            if (!abandoned) {
                assertThat(alice.floor().nextMessage()).isInstanceOf(FloorGranted.class);
                assertThat(bob.floor().nextMessage()).isInstanceOf(FloorTaken.class);
                assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
                assertThat(forAlice.sockets.rtp.udp.loop()).isSameAs(loop);
                loop.perform(relay::close);
            }
        }
        assertThat(pool.inUse()).isZero();
    }

    @Test
    void stragglersFromAnEarlierCallNeitherReachNorMisleadTheNext() throws Exception {
        useRange(6);
        Phone oldAlice = phone(HOST);
        ring(true, true);
        answer();
        assertPasses(oldAlice.rtp(), forAlice.rtp(), bob.rtp());
        sendAndWait(CALLER, oldAlice.floor(), forAlice.floor(), STUN_INDICATION);
        int oldPort = forAlice.rtp();
        loop.perform(relay::close);

        alice = phone(HOST);
        ring(true, true);
        answer(CALLER);
        assertThat(forAlice.rtp()).isEqualTo(oldPort);
        oldAlice.rtp().send(forAlice.rtp(), speech(1));
        oldAlice.floor().send(forAlice.floor(), new FloorRelease());

        awaitDropped(DropCause.STRAGGLER, 2);
        assertThat(loop.get(relay::holder)).isEqualTo(CALLER);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
        oldAlice.floor().assertNothingCame();
    }

    @Test
    void aCalleeWhoseAnswerCameTooLateIsNotLearnedByTheNextCall() throws Exception {
        useRange(6);
        Udp late = socket("127.0.0.9", 0);
        create(new RelayOptions(true, true, FloorPolicy.DEFAULT));
        late.send(forBob.rtp(), speech(1));
        awaitDropped(DropCause.NOT_STARTED, 1);
        loop.perform(relay::close);

        ring(true, true);
        answer();
        late.send(forBob.rtp(), speech(2));
        awaitDropped(DropCause.STRAGGLER, 1);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
    }

    @Test
    void everySocketHasTheDscp() {
        SocketSet sockets = acquire().orElseThrow().sockets;

        assertThat(List.of(sockets.rtp, sockets.rtcp, sockets.floor))
                .extracting(socket -> socket.udp.trafficClass())
                .containsOnly(0xb8);
    }

    @Test
    void closingThePoolFreesEveryPort() throws Exception {
        useRange(6);
        LegPorts busy = acquire().orElseThrow();
        LegPorts idle = acquire().orElseThrow();
        loop.perform(idle::close);
        pool.close();

        awaitCondition(() -> ports(busy, idle).stream().allMatch(RelayFixture::isFree));
        assertThat(acquire()).isEmpty();
    }

    @Test
    void badSettingsAreNamed() throws Exception {
        assertThatThrownBy(() -> pool(2000, 2004)).hasMessage("media ports 2000-2004 are too few: one call needs 6");
        assertThatThrownBy(() -> pool(2000, 1000))
                .hasMessage("media ports 2000-1000 are not a rising range within 1-65535");
        assertThatThrownBy(() -> new PortPool(ip(HOST), 0, 0, UdpSocket.Binder.of(transport.channels()), 64))
                .hasMessage("DSCP must be 0 to 63, not 64");
        PortPool.checkBindable(ip(HOST));
        assertThatThrownBy(() -> PortPool.checkBindable(ip("203.0.113.77")))
                .hasMessageStartingWith("cannot open media ports on 203.0.113.77: ");
    }
}
