package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.Refusal;

/**
 * Works out the record that results from one {@link ContactChange} (RFC 3261 10.3 steps 6 and 7, TS 24.379 7.3.2). The
 * change is judged as a whole, so the result does not depend on where in it a removal stands.
 */
final class ContactUpdate {
    private final Registry registry;
    private final RegistrationRecord before;
    private final ContactChange change;
    private final Optional<User> user;
    private final Instant now;
    private RegistrationRecord record;

    private ContactUpdate(
            Registry registry, RegistrationRecord before, ContactChange change, Optional<User> user, Instant now) {
        this.registry = registry;
        this.before = before;
        this.change = change;
        this.user = user;
        this.now = now;
        this.record = before;
    }

    /**
     * Returns the changed record, or throws a {@link Refusal}. It may be called only within a change of the registry.
     *
     * @param user the user that the request is authorised as, if any
     */
    static RegistrationRecord apply(
            Registry registry, RegistrationRecord before, ContactChange change, Optional<User> user, Instant now) {
        ContactUpdate update = new ContactUpdate(registry, before, change, user, now);
        update.run();
        return update.record.withoutOrphans(before);
    }

    private void run() {
        if (change.contacts().stream().anyMatch(this::isOutOfOrder)) {
            if (change.kind() == ContactChange.Kind.REGISTER) {
                throw Refusal.explained(500, "the CSeq is not higher than that of the last REGISTER with this Call-ID");
            }
            live().forEach(this::prolong);
        } else if (change.isOpaque()) {
            updateAll(change.contacts().get(0));
        } else if (change.kind() == ContactChange.Kind.PARTIAL_STATE
                || change.kind() == ContactChange.Kind.FULL_STATE) {
            applyReport();
        } else {
            List<Registration> live = live();
            for (Registration removal : removals(live)) {
                drop(one -> removal.isSameContactAs(one) || (one.isOpaque() && !removal.otherService()));
            }
            dropBindingOfLeavingClient(live);
            live.forEach(contact -> register(contact, live));
        }
    }

    /** A core may repeat a third-party REGISTER, as it does when a member fails, so an equal CSeq is in order there. */
    private boolean isOutOfOrder(Registration contact) {
        long highest = change.kind() == ContactChange.Kind.REGISTER ? contact.sequence() - 1 : contact.sequence();
        return contact.sequence() > 0
                && before.registrations().stream()
                        .anyMatch(one -> one.hasCallIdOf(contact)
                                && one.sequence() > highest
                                && (contact.isOpaque() || contact.replaces(one)));
    }

    /**
     * Applies only the later expiry of a third-party REGISTER that is out of order. Its sender may have restarted and
     * kept its Call-ID, and the registration must then last as long as the core has granted.
     */
    private void prolong(Registration contact) {
        record = record.withRegistrations(record.registrations().stream()
                .map(one -> (contact.isOpaque() || contact.replaces(one))
                                && contact.expires().isAfter(one.expires())
                        ? one.until(contact.expires())
                        : one)
                .toList());
    }

    /** Returns the contacts to register. If one URI is listed for several services, its MCPTT entry counts. */
    private List<Registration> live() {
        List<Registration> live =
                change.contacts().stream().filter(one -> !one.hasExpired(now)).toList();
        return live.stream()
                .filter(one -> !one.otherService()
                        || live.stream().noneMatch(other -> !other.otherService() && other.isSameContactAs(one)))
                .toList();
    }

    /**
     * Returns the contacts to remove. A removal names a URI and not a device: the removal of a device's old contact may
     * arrive after it has registered its new one.
     */
    private List<Registration> removals(List<Registration> live) {
        return change.contacts().stream()
                .filter(one -> one.hasExpired(now) && live.stream().noneMatch(one::isSameContactAs))
                .toList();
    }

    /** A binding that is tied to no contact would otherwise last for as long as any other device is registered. */
    private void dropBindingOfLeavingClient(List<Registration> live) {
        if (live.isEmpty() && record.contactCount() < before.contactCount()) {
            record = record.without(binding -> binding.registration().isEmpty()
                    && !binding.clientId().isEmpty()
                    && binding.clientId().equals(change.clientId()));
        }
    }

    /** Applies a request that names no contact, whose expiry therefore applies to all of them. */
    private void updateAll(Registration opaque) {
        List<Registration> known = before.registrations();
        record = record.withRegistrations(
                known.stream().allMatch(Registration::isOpaque)
                        ? List.of(opaque)
                        : known.stream().map(one -> one.until(opaque.expires())).toList());
        if (!opaque.hasExpired(now)) {
            Binding old =
                    record.binding(change.clientId(), this::mayBeThisClient).orElse(null);
            boolean refresh = !known.isEmpty() && known.get(known.size() - 1).hasCallIdOf(opaque);
            bind(old, old == null ? "" : old.registration(), refresh);
        }
    }

    private void register(Registration contact, List<Registration> live) {
        if (contact.otherService()) {
            registerOtherService(contact);
            return;
        }
        List<Registration> replaced = new ArrayList<>(record.registrations());
        replaced.removeIf(one -> !one.isOpaque() && !contact.replaces(one));
        put(contact, replaced);
        Binding old = record.binding(
                        change.clientId(), binding -> binding.registration().equals(contact.key()))
                .or(() -> record.binding("", binding -> mayBeThisClient(binding) && movesTo(contact, binding)))
                .orElse(null);
        Optional<Registration> previous = Optional.ofNullable(old)
                .filter(binding -> !binding.registration().isEmpty())
                .flatMap(binding -> record.registrationOf(binding).or(() -> before.registrationOf(binding)))
                .filter(one -> !one.equals(contact));
        previous.ifPresent(replaced::add);
        if (old != null && !old.clientId().isEmpty() && old.clientId().equals(change.clientId())) {
            // The client has restarted, and knows nothing of its earlier contact.
            previous.filter(one -> live.stream().noneMatch(one::isSameContactAs))
                    .ifPresent(dead -> drop(dead::equals));
        }
        if (!contact.tagged() && replaced.stream().anyMatch(Registration::tagged)) {
            // TS 24.379 7.1: registering again without the MCPTT feature tags logs the user off.
            record = record.replacing(old, null)
                    .without(binding -> binding.registration().equals(contact.key()));
        } else {
            bind(old, contact.key(), replaced.stream().anyMatch(contact::hasCallIdOf));
        }
    }

    /**
     * Only a registrar keeps such a contact, in order to list it. It is kept without its instance ID, which is the key
     * of the same device's MCPTT contact.
     */
    private void registerOtherService(Registration contact) {
        for (Registration one : record.registrations()) {
            if (contact.replaces(one)) {
                record = record.without(binding -> binding.registration().equals(one.key()));
            }
        }
        drop(contact::replaces);
        if (change.kind() == ContactChange.Kind.REGISTER) {
            put(contact.withoutInstance(), List.of());
        }
    }

    /** Returns whether a binding follows its device to a new contact, which nothing else identifies as that device's. */
    private boolean movesTo(Registration contact, Binding binding) {
        if (binding.registration().isEmpty()) {
            return true;
        }
        Optional<Registration> current = record.registrationOf(binding);
        return current.or(() -> before.registrationOf(binding))
                .filter(earlier ->
                        contact.canStandInFor(earlier) && (current.isEmpty() || contact.hasCallIdOf(earlier)))
                .isPresent();
    }

    private boolean mayBeThisClient(Binding binding) {
        return change.clientId().isEmpty() || binding.clientId().isEmpty();
    }

    /** Without an authorised user, an existing binding still follows its device to the new contact. */
    private void bind(@Nullable Binding old, String key, boolean refresh) {
        if (user.isPresent()) {
            Binding binding = registry.bind(user.get(), record, change.clientId(), key, old, now);
            // Unless this is a refresh, this device is now the one that registered last.
            record = record.replacing(old, refresh ? binding : binding.madeAt(registry.stamp(now)));
        } else if (old != null && !old.registration().isEmpty()) {
            record = record.replacing(old, old.on(key));
        }
    }

    /** Applies the core's report. It may leave out feature tags, so it changes only the expiry of a known contact. */
    private void applyReport() {
        List<Registration> live = new ArrayList<>(live());
        live.sort(Comparator.comparing(Registration::expires));
        Predicate<Registration> listed = one -> live.stream().anyMatch(one::isSameContactAs);
        removals(live).forEach(removal -> drop(removal::isSameContactAs));
        record = record.withRegistrations(record.registrations().stream()
                .map(one -> RegistrationRecord.last(live, one::isSameContactAs)
                        .map(reported -> one.until(reported.expires()))
                        .orElse(one))
                .toList());
        List<Registration> confirmed =
                record.registrations().stream().filter(listed).toList();
        List<Registration> added = live.stream()
                .filter(one -> !one.otherService() && confirmed.stream().noneMatch(one::replaces))
                .toList();
        for (Registration contact : added) {
            put(
                    contact,
                    record.registrations().stream()
                            .filter(one -> one.isOpaque() || contact.replaces(one))
                            .toList());
        }
        if (change.kind() == ContactChange.Kind.FULL_STATE) {
            drop(listed.negate());
        }
        added.forEach(this::bindReported);
    }

    /** Binds a contact that only the core's report has shown, unless the record had already accounted for it. */
    private void bindReported(Registration contact) {
        boolean known = before.registrations().stream().anyMatch(one -> one.isOpaque() || contact.replaces(one))
                || record.bindings().stream().anyMatch(binding -> binding.dependsOn(contact));
        boolean forMcptt = contact.tagged() || record.registrations().stream().noneMatch(Registration::tagged);
        if (known || !forMcptt) {
            return;
        }
        Binding old = record.binding("", binding -> movesTo(contact, binding)).orElse(null);
        if (old != null) {
            record = record.replacing(old, old.on(contact.key()));
        } else if (user.filter(one -> registry.authorisations(one, record, now) < one.maxAuthorisations())
                .isPresent()) {
            bind(null, contact.key(), false);
        }
    }

    /** Adds a contact in place of others, whose bindings it takes over. */
    private void put(Registration contact, List<Registration> replaced) {
        List<Registration> all = new ArrayList<>(record.registrations());
        all.removeAll(replaced);
        all.add(contact);
        record = record.withRegistrations(all);
        for (Binding binding : record.bindings()) {
            if (!binding.registration().isEmpty()
                    && !binding.dependsOn(contact)
                    && replaced.stream().anyMatch(binding::dependsOn)) {
                record = record.replacing(binding, binding.on(contact.key()));
            }
        }
    }

    private void drop(Predicate<Registration> unwanted) {
        record = record.withRegistrations(
                record.registrations().stream().filter(unwanted.negate()).toList());
    }
}
