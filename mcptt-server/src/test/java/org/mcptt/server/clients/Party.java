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

/** One of our clients, with what it has heard and what it should have. */
final class Party {
    final McpttClient client;
    /** An alias of its own system, which it may activate. */
    final String alias;

    private final List<Audio> heard = new CopyOnWriteArrayList<>();
    private final List<Audio> due = new ArrayList<>();
    private final Set<String> dialogs = ConcurrentHashMap.newKeySet();
    private final AtomicInteger frames = new AtomicInteger();

    Party(ClientBuilder settings, String alias) {
        this.alias = "alias:" + alias;
        this.client = settings.speaker(heard::add).tap(this::passed).start();
    }

    private void passed(Packet packet) {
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

    /** In how many dialogs it has sent or received an INVITE. */
    int invitations() {
        return dialogs.size();
    }

    Event answers(String caller) {
        Event incoming = expect("incoming manual " + caller);
        client.answer();
        return incoming;
    }

    void activates() {
        client.activateAlias(alias);
        expect("alias-activated");
    }

    void startsASession() {
        client.startSession();
        expect("session-ready");
    }

    /** Returns once all of it has arrived. */
    void isToHear(Audio word) {
        due.add(word);
        Systems.eventually(() -> assertThat(frames).as("frames for " + id()).hasValue(framesDue()));
    }

    /** What it heard, but for the silence between words, is what it should have, and no other speech reached its ports. */
    void assertHeardOnlyThat() {
        Audio words = Audio.joined(
                heard.stream().filter(frame -> frame.likeness(frame) > 0).toList());
        assertThat(frames).as("frames for " + id()).hasValue(framesDue());
        assertThat(words.duration())
                .as("heard by " + id())
                .isEqualTo(Audio.joined(due).duration());
        if (!due.isEmpty()) {
            assertThat(words.likeness(Audio.joined(due))).isGreaterThan(0.99);
        }
    }

    private int framesDue() {
        return (int) Audio.joined(due).duration().toMillis() / 20;
    }
}
