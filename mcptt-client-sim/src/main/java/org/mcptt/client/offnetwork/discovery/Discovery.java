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

/** Announces its user, answers solicitations and makes its own (TS 23.379 10.7.3). */
public final class Discovery {
    private static final CallTimers.Retry SOLICITING = new CallTimers.Retry(Duration.ofMillis(100), 3);
    private static final Duration PATIENCE = Duration.ofSeconds(1);
    private static final Duration RESPONSE_VALIDITY = Duration.ofSeconds(15);
    private static final int ANNOUNCEMENTS_MISSED = 3;

    /** A solicitation that is out. {@code found} is those who have responded. */
    private record Search(
            DiscoveryMessage solicitation, Retransmitter repeats, Set<String> found, Consumer<Boolean> done) {
        boolean isAnsweredBy(DiscoveryMessage response) {
            return solicitation.target() == null
                    ? !Collections.disjoint(solicitation.groups(), response.groups())
                    : response.user().equals(solicitation.target());
        }
    }

    private final Scheduler scheduler;
    private final String user;
    private final Neighbourhood around;
    private final BiConsumer<byte[], InetSocketAddress> out;
    private final Consumer<Event> events;
    private final Directory directory;
    private final Alarm nextAnnouncement;
    private final List<Search> searches = new ArrayList<>();

    private AnswerMode answer = AnswerMode.MANUAL;

    public Discovery(
            Scheduler scheduler,
            String user,
            Neighbourhood around,
            BiConsumer<byte[], InetSocketAddress> out,
            Consumer<Event> events) {
        this.scheduler = scheduler;
        this.user = user;
        this.around = around;
        this.out = out;
        this.events = events;
        this.directory = new Directory(
                scheduler,
                around.peers(),
                gone -> events.accept(Event.of(EventType.EXPIRED).with("peer", gone)));
        this.nextAnnouncement = new Alarm(scheduler);
    }

    public Directory directory() {
        return directory;
    }

    /** From now on, with this answer setting. */
    public void announce(AnswerMode setting) {
        answer = setting;
        Duration pause = around.announcing();
        if (pause != null) {
            toAll(about(
                    MessageType.ANNOUNCEMENT,
                    pause.multipliedBy(ANNOUNCEMENTS_MISSED).plusMillis(999),
                    around.groups(),
                    null));
            nextAnnouncement.set(pause, () -> announce(setting));
        }
    }

    /** {@code done} hears whether the user responded. */
    public void solicitUser(String target, Consumer<Boolean> done) {
        solicit(about(MessageType.SOLICITATION, Duration.ZERO, around.groups(), target), done);
    }

    /** {@code done} hears, when the time is up, whether any member responded. */
    public void solicitGroups(List<String> groups, Consumer<Boolean> done) {
        solicit(about(MessageType.SOLICITATION, Duration.ZERO, groups, null), done);
    }

    /** In words, for a solicitation that nobody answered. */
    public String whyNotFound() {
        String asked = everyone().map(Addresses::text).collect(Collectors.joining(", "));
        return asked.isEmpty()
                ? "there is nobody to ask: give --peer or --neighbours"
                : "discovery got no response; it asked " + asked;
    }

    public void stop() {
        if (nextAnnouncement.isSet()) {
            toAll(about(MessageType.ANNOUNCEMENT, Duration.ZERO, around.groups(), null));
        }
        nextAnnouncement.cancel();
        searches.forEach(search -> search.repeats().stop());
        searches.clear();
        directory.clear();
    }

    public void receive(DiscoveryMessage message, InetSocketAddress source) {
        if (message.user().equals(user)
                || Collections.disjoint(message.groups(), around.groups())
                || source.getPort() < 2) {
            return;
        }
        InetSocketAddress monp = new InetSocketAddress(source.getAddress(), source.getPort() - 1);
        if (message.type() == MessageType.SOLICITATION) {
            if (message.target() == null || user.equals(message.target())) {
                out.accept(
                        about(MessageType.RESPONSE, RESPONSE_VALIDITY, around.groups(), null)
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
                tell(message, monp, "announced");
            }
        }
    }

    private void responded(DiscoveryMessage response, InetSocketAddress monp) {
        for (Search search : List.copyOf(searches)) {
            if (search.isAnsweredBy(response)
                    && store(response, monp)
                    && search.found().add(response.user())) {
                tell(response, monp, "solicited");
                if (search.solicitation().target() != null) {
                    finish(search);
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

    private void tell(DiscoveryMessage message, InetSocketAddress monp, String how) {
        events.accept(Event.of(EventType.DISCOVERED)
                .with("peer", message.user())
                .with("address", Addresses.text(monp))
                .with("layer-2-id", String.format(Locale.ROOT, "%06x", message.layer2Id()))
                .with("how", how));
    }

    private void solicit(DiscoveryMessage solicitation, Consumer<Boolean> done) {
        Search search = new Search(solicitation, new Retransmitter(scheduler), new HashSet<>(), done);
        searches.add(search);
        search.repeats().start(() -> toAll(solicitation), SOLICITING, PATIENCE, () -> finish(search));
    }

    private void finish(Search search) {
        search.repeats().stop();
        searches.remove(search);
        search.done().accept(!search.found().isEmpty());
    }

    private DiscoveryMessage about(MessageType type, Duration validity, List<String> groups, @Nullable String target) {
        // A ProSe UE ID is provisioned; this one is as lasting.
        int layer2Id = user.hashCode() & 0xFF_FFFF;
        return new DiscoveryMessage(
                type, layer2Id, answer, (int) Math.min(validity.toSeconds(), 0xFFFF), user, groups, target);
    }

    private void toAll(DiscoveryMessage message) {
        byte[] octets = message.encode();
        everyone().forEach(address -> out.accept(octets, address));
    }

    private Stream<InetSocketAddress> everyone() {
        return Stream.concat(around.peers().values().stream(), around.neighbours().stream())
                .distinct()
                .map(monp -> new InetSocketAddress(monp.getAddress(), monp.getPort() + 1));
    }
}
