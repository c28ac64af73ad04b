package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.Event;

/**
 * A simulated client that records every packet on its sockets, with the steps and checks that most call tests share.
 */
final class Phone implements AutoCloseable {
    private static final int FRAMES = 5;
    private static final Duration WORD = Duration.ofMillis(20L * FRAMES);

    final McpttClient client;
    final List<Packet> packets = new CopyOnWriteArrayList<>();

    Phone(ClientBuilder settings) {
        client = settings.tap(packets::add).start();
    }

    static ClientBuilder of(String user, String server) {
        return McpttClient.builder().user(user).server(server).password("lab-only");
    }

    Event expect(String event) {
        return client.expect(event + " " + Tools.TIMEOUT.toSeconds() + "s");
    }

    /** Places a call, and expects the callee to answer automatically. */
    void callWithAutomaticAnswer(Phone callee, CallOption... options) {
        client.call(callee.client.id(), options);
        assertThat(callee.expect("incoming " + client.id()).get("mode")).isIn("automatic", "forced");
        expectConnected(callee, options);
    }

    /** Places a call, expects the callee to ring, and answers it. */
    void callWithManualAnswer(Phone callee, CallOption... options) {
        callAndExpectRinging(callee, options);
        callee.client.answer();
        expectConnected(callee, options);
    }

    void callAndExpectRinging(Phone callee, CallOption... options) {
        client.call(callee.client.id(), options);
        assertThat(callee.expect("incoming " + client.id()).get("mode")).isEqualTo("manual");
        expect("ringing");
    }

    /** Places a call that must be refused, and returns the status and the MCPTT warning, for example 403/159. */
    String expectRefusal(String callee, CallOption... options) {
        client.call(callee, options);
        return expect("ended").result();
    }

    /** Checks that each party in turn gets the floor and is heard. */
    void assertFloorBothWays(Phone other) {
        talkAndRelease(other, 440);
        other.talkAndRelease(this, 700);
    }

    /** Checks that both parties are heard and that no floor message is sent. */
    void assertSpeechWithoutFloorControl(Phone other) {
        int before = floorMessages() + other.floorMessages();
        Audio ours = talkTo(other, 440);
        Audio theirs = other.talkTo(this, 700);
        other.expectHeard(ours);
        expectHeard(theirs);
        assertThat(floorMessages() + other.floorMessages()).isEqualTo(before);
    }

    void talkAndRelease(Phone listener, int hertz) {
        Audio word = talkTo(listener, hertz);
        listener.expect("floor-taken " + client.id());
        client.release();
        listener.expect("floor-idle");
        expect("floor-idle");
        listener.expectHeard(word);
    }

    /** Returns once every packet has reached the listener. */
    Audio talkTo(Phone listener, int hertz) {
        long before = listener.speechReceived();
        Audio word = word(hertz);
        client.talk(word);
        Tools.eventually(() -> assertThat(listener.speechReceived()).isEqualTo(before + FRAMES));
        return word;
    }

    /** Checks that the client has heard this speech, and nothing else, since the last check. */
    void expectHeard(Audio word) {
        List<Audio> parts = new ArrayList<>();
        Tools.eventually(() -> {
            parts.add(client.heard());
            assertThat(Audio.joined(parts).duration()).isEqualTo(word.duration());
        });
        assertThat(Audio.joined(parts).likeness(word)).isGreaterThan(0.99);
    }

    void hangUp(Phone other) {
        client.hangup();
        expect("ended");
        other.expect("ended cause=remote-hangup");
    }

    static Audio word(int hertz) {
        return Audio.tone(hertz, WORD);
    }

    long speechReceived() {
        return received(Packet.Kind.RTP)
                .filter(packet -> packet.octets().length > 12)
                .count();
    }

    Stream<Packet> received(Packet.Kind kind) {
        return packets.stream().filter(packet -> !packet.sent() && packet.kind() == kind);
    }

    /** Returns the received SIP messages that start with this text. */
    List<String> sip(String start) {
        return received(Packet.Kind.SIP)
                .map(packet -> new String(packet.octets(), UTF_8))
                .filter(message -> message.startsWith(start))
                .toList();
    }

    private int floorMessages() {
        return received(Packet.Kind.FLOOR)
                .mapToInt(packet -> packet.floor().size())
                .sum();
    }

    private void expectConnected(Phone callee, CallOption... options) {
        String connected = "connected floor=" + !List.of(options).contains(CallOption.NO_FLOOR);
        expect(connected);
        callee.expect(connected);
    }

    @Override
    public void close() {
        client.close();
    }
}
