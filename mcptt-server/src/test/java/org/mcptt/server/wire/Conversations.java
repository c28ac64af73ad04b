package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.G711;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.EventType;
import org.mcptt.client.socket.ClientLoop;
import org.mcptt.sip.body.AnswerMode;

/** Calls in which the caller talks without a break, and the gaps in what each callee receives. */
final class Conversations implements AutoCloseable {

    private static final Audio SPEECH = Audio.tone(440, Duration.ofMinutes(9));

    /** In milliseconds, of the calls whose speech moved to other ports. {@code others} is the longest in any other call. */
    record Gaps(int moved, long median, long longest, long others) {}

    private final ClientLoop loop = new ClientLoop();
    private final List<McpttClient> clients = new ArrayList<>();
    private final List<Listener> listeners = new ArrayList<>();
    private final List<String> endings = new CopyOnWriteArrayList<>();
    private final String core;

    /** One callee's speech packets. */
    private static final class Listener {
        private short latest;
        private long last;
        private long longest;
        private InetSocketAddress source;
        private boolean moved;

        synchronized void passed(Packet packet) {
            if (packet.kind() == Packet.Kind.RTP && !packet.sent() && packet.octets().length > 12) {
                short sequence = ByteBuffer.wrap(packet.octets()).getShort(2);
                if (last != 0 && (short) (sequence - latest) <= 0) {
                    // A member that wakes passes on what had gathered, which a jitter buffer drops.
                    return;
                }
                latest = sequence;
                long now = System.nanoTime();
                longest = last == 0 ? 0 : Math.max(longest, now - last);
                moved |= source != null && !source.equals(packet.source());
                source = packet.source();
                last = now;
            }
        }

        synchronized boolean heardSince(long nanos) {
            return last != 0 && last - nanos > 0;
        }

        synchronized boolean hasMoved() {
            return moved;
        }

        synchronized long takeGap() {
            long gap = longest;
            longest = 0;
            moved = false;
            return TimeUnit.NANOSECONDS.toMillis(gap);
        }
    }

    Conversations(String core) {
        this.core = core;
    }

    void add() {
        prepare().run();
    }

    /** Registers the next two users, and gives what makes their call. One in four has no floor control, and one in five is an emergency. */
    Runnable prepare() {
        int number = clients.size() / 2;
        Listener listener = new Listener();
        McpttClient caller = client(2 * number).start();
        clients.add(caller);
        McpttClient callee = client(2 * number + 1).tap(listener::passed).start();
        clients.add(callee);
        return () -> {
            listeners.add(listener);
            caller.call(
                    callee.id(),
                    Stream.of(
                                    number % 4 == 1 ? CallOption.NO_FLOOR : null,
                                    number % 5 == 2 ? CallOption.EMERGENCY : null)
                            .filter(Objects::nonNull)
                            .toArray(CallOption[]::new));
            caller.expect("connected");
            var unused = caller.startTalking(SPEECH);
        };
    }

    private ClientBuilder client(int number) {
        return Phone.of("u" + number, core)
                .loop(loop)
                // Hundreds of AMR-WB codecs would leave the members no processor.
                .codecs(List.of(G711.PCMU))
                .answer(AnswerMode.AUTOMATIC)
                .speaker(unheard -> {})
                .onEvent(event -> {
                    if (event.type() == EventType.ENDED) {
                        endings.add("u" + number + " " + event);
                    }
                });
    }

    int count() {
        return listeners.size();
    }

    /** Waits until so many have moved and every callee has speech, and gives the gaps since the last time. */
    Gaps settle(int moves) {
        Tools.eventually(
                () -> assertThat(listeners.stream().filter(Listener::hasMoved).count())
                        .as("calls that moved; ended: %s", endings)
                        .isEqualTo(moves));
        long now = System.nanoTime();
        Tools.eventually(() -> assertThat(listeners.stream()
                        .filter(listener -> listener.heardSince(now))
                        .count())
                .as("callees with speech; ended: %s", endings)
                .isEqualTo(count()));
        assertThat(endings).isEmpty();
        Map<Boolean, List<Long>> gaps = listeners.stream()
                .collect(Collectors.partitioningBy(
                        Listener::hasMoved, Collectors.mapping(Listener::takeGap, Collectors.toList())));
        List<Long> moved = gaps.get(true).isEmpty()
                ? List.of(0L)
                : gaps.get(true).stream().sorted().toList();
        return new Gaps(
                moves,
                moved.get(moved.size() / 2),
                Collections.max(moved),
                gaps.get(false).stream().max(Long::compare).orElse(0L));
    }

    /** By callers and callees in turn. */
    void hangUp() {
        for (int number = 0; number < count(); number++) {
            clients.get(2 * number + number % 2).hangup();
            clients.get(2 * number + 1 - number % 2).expect("ended cause=remote-hangup");
        }
    }

    @Override
    public void close() {
        clients.forEach(McpttClient::close);
        loop.close();
    }
}
