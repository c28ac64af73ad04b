package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.Event;
import org.mcptt.client.media.RtpPacket;

/** A simulated client in a test, with the speech that it has heard and the speech that it is expected to hear. */
final class Party {
    final McpttClient client;
    /** An alias of its own system, which it may activate. */
    final String alias;

    private final List<Audio> heard = new CopyOnWriteArrayList<>();
    private final List<Audio> expected = new ArrayList<>();
    private final Set<String> dialogs = ConcurrentHashMap.newKeySet();
    private final AtomicInteger frames = new AtomicInteger();

    Party(ClientBuilder settings, String alias) {
        this.alias = "alias:" + alias;
        this.client = settings.speaker(heard::add).tap(this::onPacket).start();
    }

    private void onPacket(Packet packet) {
        packet.sip()
                .filter(message -> message.startLine().startsWith("INVITE "))
                .ifPresent(invite -> dialogs.add(invite.callId()));
        if (!packet.sent()
                && packet.kind() == Packet.Kind.RTP
                && RtpPacket.parse(packet.octets()).isPresent()) {
            frames.incrementAndGet();
        }
    }

    String id() {
        return client.id();
    }

    Event expect(String event) {
        return client.expect(event);
    }

    /** Returns the number of dialogs in which the client has sent or received an INVITE. */
    int inviteDialogs() {
        return dialogs.size();
    }

    Event expectCallAndAnswer(String caller) {
        Event incoming = expect("incoming manual " + caller);
        client.answer();
        return incoming;
    }

    void activateAlias() {
        client.activateAlias(alias);
        expect("alias-activated");
    }

    void startSession() {
        client.startSession();
        expect("session-ready");
    }

    /** Adds to the expected speech, and waits until all of it has arrived. */
    void expectSpeech(Audio word) {
        expected.add(word);
        TestSystems.eventually(() -> assertThat(frames).as("frames for " + id()).hasValue(expectedFrames()));
    }

    /**
     * Checks that the client heard the expected speech, apart from silence, and that no other speech reached its ports.
     */
    void assertHeardOnlyExpectedSpeech() {
        Audio words = Audio.joined(
                heard.stream().filter(frame -> frame.likeness(frame) > 0).toList());
        assertThat(frames).as("frames for " + id()).hasValue(expectedFrames());
        assertThat(words.duration())
                .as("heard by " + id())
                .isEqualTo(Audio.joined(expected).duration());
        if (!expected.isEmpty()) {
            assertThat(words.likeness(Audio.joined(expected))).isGreaterThan(0.99);
        }
    }

    private int expectedFrames() {
        return (int) Audio.joined(expected).duration().toMillis() / 20;
    }
}
