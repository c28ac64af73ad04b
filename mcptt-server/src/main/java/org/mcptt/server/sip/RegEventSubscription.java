package org.mcptt.server.sip;

import java.time.Duration;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.registry.ContactChange;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.sip.leg.TargetAddress;
import org.mcptt.server.support.LogLine;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.RegInfo;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.Subscriber;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Hop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the core's reg event for one registration record (RFC 3680), for as long as the record lasts. Its
 * package-private methods may be called on any thread, and the rest runs on its endpoint's.
 */
final class RegEventSubscription implements Subscriber.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(RegEventSubscription.class);
    private static final String EXPIRES_SECONDS = "600000";
    private static final long DEFAULT_CONTACT_SECONDS = 3600;

    /** How far apart a third-party REGISTER and the NOTIFY about the same deregistration may be. */
    private static final Duration NOTIFY_WINDOW = Duration.ofSeconds(4);

    private static final Duration RETRY_AFTER_REFUSAL = Duration.ofMinutes(10);
    private static final Duration MIN_SUBSCRIBE_INTERVAL = Duration.ofSeconds(30);

    /** The reasons for a termination after which a subscriber should not subscribe again (RFC 6665 4.1.3). */
    private static final Set<String> FINAL_REASONS = Set.of("rejected", "noresource", "invariant");

    private enum State {
        /** Nothing has been sent yet. */
        NEW,
        /** The SUBSCRIBE has been sent, and no state has arrived. */
        WAITING,
        ACTIVE,
        /** The core has refused or ended the subscription. */
        ENDED,
        CLOSED
    }

    private final RegEventSubscriptions.Context context;
    private final SipEndpoint endpoint;
    private final String identity;
    private final String target;
    private final Consumer<RegEventSubscription> onClosed;
    private final Alarm lapse;
    private final Alarm retry;
    private final Alarm verification;
    private volatile State state = State.NEW;

    /** Until then, a deregistration that names no contact may be about one that a NOTIFY has just removed. */
    private volatile Instant removalReportedUntil = Instant.MIN;

    private @Nullable Subscriber subscriber;
    private Instant notBefore = Instant.MIN;
    private long version;
    private String terminationReason = "";

    RegEventSubscription(
            RegEventSubscriptions.Context context,
            SipEndpoint endpoint,
            RegistrationRecord record,
            Consumer<RegEventSubscription> onClosed) {
        this.context = context;
        this.endpoint = endpoint;
        this.identity = record.publicIdentity();
        this.target = record.target();
        this.onClosed = onClosed;
        this.lapse = new Alarm(endpoint.scheduler());
        this.retry = new Alarm(endpoint.scheduler());
        this.verification = new Alarm(endpoint.scheduler());
    }

    /** A REGISTER has changed the record. */
    void registered() {
        endpoint.scheduler().execute(() -> {
            verification.cancel();
            subscribeIfDue();
            watchExpiry();
        });
    }

    /** See {@link RegEventSubscriptions#verifiesDeregistration}. */
    boolean verifiesDeregistration(RegistrationRecord record) {
        State seen = state;
        boolean reported = now().isBefore(removalReportedUntil);
        // A new subscription stands in for one that another member holds, or that was lost in a restart.
        if (seen != State.NEW && (seen != State.ACTIVE || (record.contactCount() < 2 && !reported))) {
            return false;
        }
        endpoint.scheduler().execute(() -> {
            removalReportedUntil = Instant.MIN;
            if (state == State.NEW) {
                subscribeIfDue();
                watchExpiry();
            } else if (subscriber != null) {
                subscriber.refresh();
            }
            if (!reported && !verification.isSet()) {
                verification.set(NOTIFY_WINDOW, this::removeAll);
            }
        });
        return true;
    }

    void close() {
        endpoint.scheduler().execute(this::stop);
    }

    private void subscribeIfDue() {
        if ((state != State.NEW && state != State.ENDED)
                || now().isBefore(notBefore)
                || record().registrations().isEmpty()) {
            return;
        }
        state = State.WAITING;
        version = -1;
        terminationReason = "";
        notBefore = now().plus(MIN_SUBSCRIBE_INTERVAL);
        TargetAddress address = TargetAddress.throughCore(target, context.core());
        Hop hop = address.flow().hop();
        SipRequest request = SipRequest.outOfDialog(
                        "SUBSCRIBE", target, context.identity(), target, endpoint.newCallId())
                .with(address.headers())
                .with(Headers.of(
                        "P-Asserted-Identity",
                        "<" + context.identity() + ">",
                        "Event",
                        RegInfo.EVENT,
                        "Accept",
                        RegInfo.MEDIA_TYPE,
                        "Expires",
                        EXPIRES_SECONDS));
        LocalParty local = new LocalParty("<" + endpoint.localFor(hop).uri("") + ">", address.trusts());
        subscriber = new Subscriber(endpoint, request, local, this);
        subscriber.start(
                address.flow(),
                (subscribe, outcome) -> endpoint.send(subscribe, hop, response -> {
                    if (!response.isProvisional()) {
                        outcome.accept(response);
                    }
                }));
    }

    @Override
    public void notified(SipRequest notify) {
        Optional<RegInfo> document = RegInfo.in(Bodies.of(notify));
        terminationReason = Parameters.of(notify.header("Subscription-State").orElse(""))
                .get("reason")
                .orElse("");
        // RFC 3680 5.2: an older document is discarded, and after a gap the full state is fetched.
        if (document.isEmpty() || document.get().version() < version) {
            return;
        }
        RegInfo info = document.get();
        Optional<ContactChange> change = ownRegistration(info).flatMap(own -> changeIn(own, info.full()));
        if (!info.full() && info.version() > version + 1 && subscriber != null) {
            endpoint.scheduler().execute(subscriber::refresh);
        }
        version = info.version();
        state = State.ACTIVE;
        change.ifPresent(reported -> apply(reported, info.full()));
    }

    /**
     * Picks the registration of the subscribed identity, or else of another in its set. A partial state in which only
     * another one ends says that it has left the set, and nothing about the contacts.
     */
    private Optional<RegInfo.Registration> ownRegistration(RegInfo info) {
        List<String> subscribed = context.directory().namesOf(Uri.parse(target));
        RegistrationRecord record = record();
        return info.registrations().stream()
                .filter(one -> context.directory().namesOf(one.aor()).stream().anyMatch(subscribed::contains))
                .findFirst()
                .or(() -> info.registrations().stream()
                        .filter(one -> (info.full() || one.active())
                                && context.directory().namesOf(one.aor()).stream()
                                        .anyMatch(record::hasIdentity))
                        .findFirst());
    }

    private Optional<ContactChange> changeIn(RegInfo.Registration registration, boolean full) {
        if (!registration.active()) {
            return Optional.of(allRemoved());
        }
        Instant now = now();
        long fallback = record().lastExpiry()
                .map(last -> Math.max(1, Duration.between(now, last).toSeconds()))
                .orElse(DEFAULT_CONTACT_SECONDS);
        // One URI may be listed twice, as terminated and as active.
        IdentityHashMap<NameAddress, Long> seconds = new IdentityHashMap<>();
        registration
                .contacts()
                .forEach(one ->
                        seconds.put(one.address(), one.active() ? one.expires().orElse(fallback) : 0));
        List<NameAddress> contacts = registration.contacts().stream()
                .map(RegInfo.Contact::address)
                .filter(address -> address.uri().isSip())
                .toList();
        return contacts.isEmpty()
                ? Optional.empty()
                : Optional.of(new ContactChange(
                        full ? ContactChange.Kind.FULL_STATE : ContactChange.Kind.PARTIAL_STATE,
                        RegisterRequest.reported(contacts, contact -> seconds.getOrDefault(contact, 0L), now),
                        ""));
    }

    private void apply(ContactChange change, boolean full) {
        Instant now = now();
        boolean removes = change.contacts().stream().anyMatch(contact -> contact.hasExpired(now))
                || (full && change.contacts().size() < record().contactCount());
        if (removes && !verification.isSet()) {
            removalReportedUntil = now.plus(NOTIFY_WINDOW);
        }
        if (removes || full) {
            verification.cancel();
        }
        // The store retries a failed write by itself, and logs it.
        var unused = context.registrar()
                .report(identity, target, change, now)
                .thenRunAsync(this::watchExpiry, endpoint.scheduler());
    }

    @Override
    public void ended(Optional<SipResponse> refusal) {
        boolean wasActive = state == State.ACTIVE;
        state = State.ENDED;
        subscriber = null;
        if (verification.isSet()) {
            removeAll();
        }
        if (!wasActive || terminationReason.equals("rejected")) {
            notBefore = now().plus(RETRY_AFTER_REFUSAL);
            LOG.info(
                    "{}",
                    new LogLine()
                            .ofKind("reg event refused")
                            .word("reg event refused")
                            .field("identity", identity)
                            .field(
                                    "reason",
                                    refusal.map(response -> "status " + response.status())
                                            .orElse("the core ended the subscription")));
        } else if (!FINAL_REASONS.contains(terminationReason)) {
            retry.set(until(notBefore), this::subscribeIfDue);
        } else if (record().registrations().isEmpty()) {
            // The registration has ended too, so the next one gets a subscription at once.
            stop();
        }
    }

    private void removeAll() {
        apply(allRemoved(), true);
    }

    private ContactChange allRemoved() {
        return new ContactChange(ContactChange.Kind.FULL_STATE, List.of(Registration.opaque("", now())), "");
    }

    /** Ends the subscription shortly after the record, which leaves time for the core's last NOTIFY. */
    private void watchExpiry() {
        if (state != State.CLOSED) {
            lapse.set(until(record().lastExpiry().orElse(now())).plus(NOTIFY_WINDOW), () -> {
                if (record().registrations().isEmpty()) {
                    stop();
                } else {
                    watchExpiry();
                }
            });
        }
    }

    private void stop() {
        state = State.CLOSED;
        List.of(lapse, retry, verification).forEach(Alarm::cancel);
        if (subscriber != null) {
            subscriber.cancel();
            subscriber = null;
        }
        onClosed.accept(this);
    }

    private RegistrationRecord record() {
        return context.registry().recordOf(identity, now());
    }

    private Duration until(Instant time) {
        Instant now = now();
        return time.isAfter(now) ? Duration.between(now, time) : Duration.ZERO;
    }

    private Instant now() {
        return endpoint.scheduler().now();
    }
}
