package org.mcptt.client.offnetwork.discovery;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.offnetwork.control.CallTimers;
import org.mcptt.client.offnetwork.control.Retransmitter;
import org.mcptt.client.offnetwork.discovery.DiscoveryMessage.MessageType;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;

/**
 * Runs off-network discovery: it announces the local user, responds to solicitations and sends its own (TS 23.379
 * 10.7.3).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Discovery {
    private static final CallTimers.Retry SOLICITATION_RETRY = new CallTimers.Retry(Duration.ofMillis(100), 3);
    private static final Duration RESPONSE_TIMEOUT = Duration.ofSeconds(1);
    private static final Duration RESPONSE_VALIDITY = Duration.ofSeconds(15);
    private static final int MAX_MISSED_ANNOUNCEMENTS = 3;

    /** Tracks a solicitation in progress. {@code found} holds the users who have responded. */
    private record PendingSolicitation(
            DiscoveryMessage solicitation, Retransmitter retransmitter, Set<String> found, Consumer<Boolean> done) {
        boolean isAnsweredBy(DiscoveryMessage response) {
            return solicitation.target() == null
                    ? !Collections.disjoint(solicitation.groups(), response.groups())
                    : response.user().equals(solicitation.target());
        }
    }

    private final Scheduler scheduler;
    private final String user;
    private final Neighbourhood neighbourhood;
    private final BiConsumer<byte[], InetSocketAddress> out;
    private final Consumer<Event> events;
    private final Directory directory;
    private final Alarm nextAnnouncement;
    private final List<PendingSolicitation> solicitations = new ArrayList<>();

    private AnswerMode answer = AnswerMode.MANUAL;

    public Discovery(
            Scheduler scheduler,
            String user,
            Neighbourhood neighbourhood,
            BiConsumer<byte[], InetSocketAddress> out,
            Consumer<Event> events) {
        this.scheduler = scheduler;
        this.user = user;
        this.neighbourhood = neighbourhood;
        this.out = out;
        this.events = events;
        this.directory = new Directory(
                scheduler,
                neighbourhood.peers(),
                expiredUser -> events.accept(Event.of(EventType.EXPIRED).with("peer", expiredUser)));
        this.nextAnnouncement = new Alarm(scheduler);
    }

    public Directory directory() {
        return directory;
    }

    /** Sets the answer mode to advertise, and starts periodic announcements if they are enabled. */
    public void announce(AnswerMode setting) {
        answer = setting;
        Duration interval = neighbourhood.announcing();
        if (interval != null) {
            sendToAll(newMessage(
                    MessageType.ANNOUNCEMENT,
                    interval.multipliedBy(MAX_MISSED_ANNOUNCEMENTS).plusMillis(999),
                    neighbourhood.groups(),
                    null));
            nextAnnouncement.set(interval, () -> announce(setting));
        }
    }

    /** Solicits one user. {@code done} receives whether the user responded. */
    public void solicitUser(String target, Consumer<Boolean> done) {
        solicit(newMessage(MessageType.SOLICITATION, Duration.ZERO, neighbourhood.groups(), target), done);
    }

    /** Solicits the members of the groups. After the timeout, {@code done} receives whether any member responded. */
    public void solicitGroups(List<String> groups, Consumer<Boolean> done) {
        solicit(newMessage(MessageType.SOLICITATION, Duration.ZERO, groups, null), done);
    }

    /** Returns the explanation to show when a solicitation got no response. */
    public String whyNotFound() {
        String asked = destinations().map(Addresses::text).collect(Collectors.joining(", "));
        return asked.isEmpty()
                ? "there is nobody to ask: give --peer or --neighbours"
                : "discovery got no response; it asked " + asked;
    }

    public void stop() {
        if (nextAnnouncement.isSet()) {
            sendToAll(newMessage(MessageType.ANNOUNCEMENT, Duration.ZERO, neighbourhood.groups(), null));
        }
        nextAnnouncement.cancel();
        solicitations.forEach(pending -> pending.retransmitter().stop());
        solicitations.clear();
        directory.clear();
    }

    public void receive(DiscoveryMessage message, InetSocketAddress source) {
        if (message.user().equals(user)
                || Collections.disjoint(message.groups(), neighbourhood.groups())
                || source.getPort() < 2) {
            return;
        }
        InetSocketAddress monp = new InetSocketAddress(source.getAddress(), source.getPort() - 1);
        if (message.type() == MessageType.SOLICITATION) {
            if (message.target() == null || user.equals(message.target())) {
                out.accept(
                        newMessage(MessageType.RESPONSE, RESPONSE_VALIDITY, neighbourhood.groups(), null)
                                .encode(),
                        source);
            }
        } else if (message.type() == MessageType.RESPONSE) {
            responded(message, monp);
        } else if (directory.holds(message.user(), monp) && message.validitySeconds() == 0) {
            directory.forget(message.user());
        } else {
            boolean known = directory.holds(message.user(), monp);
            if (store(message, monp) && !known) {
                emitDiscovered(message, monp, "announced");
            }
        }
    }

    private void responded(DiscoveryMessage response, InetSocketAddress monp) {
        for (PendingSolicitation pending : List.copyOf(solicitations)) {
            if (pending.isAnsweredBy(response)
                    && store(response, monp)
                    && pending.found().add(response.user())) {
                emitDiscovered(response, monp, "solicited");
                if (pending.solicitation().target() != null) {
                    finish(pending);
                }
            }
        }
    }

    private boolean store(DiscoveryMessage message, InetSocketAddress monp) {
        return message.validitySeconds() > 0
                && directory.store(
                        message.user(),
                        new Whereabouts(monp, message.answer()),
                        Duration.ofSeconds(message.validitySeconds()));
    }

    private void emitDiscovered(DiscoveryMessage message, InetSocketAddress monp, String how) {
        events.accept(Event.of(EventType.DISCOVERED)
                .with("peer", message.user())
                .with("address", Addresses.text(monp))
                .with("layer-2-id", String.format(Locale.ROOT, "%06x", message.layer2Id()))
                .with("how", how));
    }

    private void solicit(DiscoveryMessage solicitation, Consumer<Boolean> done) {
        PendingSolicitation pending =
                new PendingSolicitation(solicitation, new Retransmitter(scheduler), new HashSet<>(), done);
        solicitations.add(pending);
        pending.retransmitter()
                .start(() -> sendToAll(solicitation), SOLICITATION_RETRY, RESPONSE_TIMEOUT, () -> finish(pending));
    }

    private void finish(PendingSolicitation pending) {
        pending.retransmitter().stop();
        solicitations.remove(pending);
        pending.done().accept(!pending.found().isEmpty());
    }

    private DiscoveryMessage newMessage(
            MessageType type, Duration validity, List<String> groups, @Nullable String target) {
        // A real ProSe UE ID is provisioned. A hash of the MCPTT ID is equally stable.
        int layer2Id = user.hashCode() & 0xFF_FFFF;
        return new DiscoveryMessage(
                type, layer2Id, answer, (int) Math.min(validity.toSeconds(), 0xFFFF), user, groups, target);
    }

    private void sendToAll(DiscoveryMessage message) {
        byte[] octets = message.encode();
        destinations().forEach(address -> out.accept(octets, address));
    }

    private Stream<InetSocketAddress> destinations() {
        return Stream.concat(neighbourhood.peers().values().stream(), neighbourhood.neighbours().stream())
                .distinct()
                .map(monp -> new InetSocketAddress(monp.getAddress(), monp.getPort() + 1));
    }
}
