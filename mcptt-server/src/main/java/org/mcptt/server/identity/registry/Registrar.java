package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.Refusal;

/**
 * Applies a REGISTER to the registry (TS 24.379 7.3.2), whether it comes from the device or is a third-party REGISTER
 * from the IMS core.
 */
public final class Registrar {
    private final Registry registry;

    /**
     * One contact of a REGISTER. A registration that has already expired deregisters the device, or every device of the
     * identity if it is {@linkplain Registration#opaque opaque}.
     *
     * @param user the user that the client is authorised as, if any
     * @param otherService whether the contact registers only for another IMS service, as a VoLTE handset does
     */
    public record Contact(Registration registration, String clientId, Optional<User> user, boolean otherService) {}

    public Registrar(Registry registry) {
        this.registry = registry;
    }

    /** Registers the contacts. If it fails with a {@link Refusal} of the request, nothing has changed. */
    public CompletableFuture<RegistrationRecord> register(String publicIdentity, List<Contact> contacts, Instant now) {
        List<User> users = new ArrayList<>();
        contacts.forEach(contact -> contact.user().ifPresent(users::add));
        return registry.withLock(
                publicIdentity,
                users,
                () -> registry.change(publicIdentity, now, record -> {
                    RegistrationRecord changed = record;
                    for (Contact contact : contacts) {
                        changed = apply(changed, contact, now);
                    }
                    return changed;
                }));
    }

    private RegistrationRecord apply(RegistrationRecord record, Contact contact, Instant now) {
        Registration fresh = contact.registration();
        String key = fresh.key();
        if (contact.otherService()
                && fresh.flow() == null
                && record.registrations().stream().noneMatch(one -> one.key().equals(key))) {
            return record;
        }
        Binding old = record.binding(contact.clientId(), binding -> mayBeOf(contact, binding))
                .orElse(null);
        Predicate<Registration> replaced = one -> one.key().isEmpty()
                || one.key().equals(key)
                || (old != null && one.key().equals(old.registration()));
        Optional<Registration> earlier =
                RegistrationRecord.last(record.registrations(), one -> key.isEmpty() || replaced.test(one));

        List<Registration> registrations = new ArrayList<>(record.registrations());
        if (key.isEmpty()) {
            // The core has named no device, so the new expiry applies to all of the identity's registrations.
            registrations.replaceAll(one -> one.until(fresh.expires()));
        }
        if (!key.isEmpty() || registrations.stream().allMatch(one -> one.key().isEmpty())) {
            registrations.removeIf(replaced);
            registrations.add(fresh);
        }
        RegistrationRecord registered = record.withRegistrations(registrations);

        // TS 24.379 7.1: registering again without the MCPTT feature tags logs the user off.
        boolean untagged = !key.isEmpty()
                && !fresh.tagged()
                && earlier.filter(Registration::tagged).isPresent();
        if (untagged || fresh.hasExpired(now)) {
            return registered.replacing(old, null);
        }
        if (contact.user().isEmpty() || contact.otherService()) {
            return registered;
        }
        String registrationKey = key.isEmpty() && old != null ? old.registration() : key;
        Binding binding = registry.bind(
                contact.user().get(), record.publicIdentity(), contact.clientId(), registrationKey, old, now);
        if (earlier.filter(one -> one.callId().equals(fresh.callId())).isEmpty()) {
            // This is not a refresh, so this device is now the one that registered last.
            binding = new Binding(
                    binding.userId(),
                    binding.publicIdentity(),
                    binding.clientId(),
                    registrationKey,
                    registry.stamp(now),
                    binding.setting());
        }
        return registered.replacing(old, binding);
    }

    /** Returns whether a binding with another client ID, or with none, can still belong to this device. */
    private static boolean mayBeOf(Contact contact, Binding binding) {
        String key = contact.registration().key();
        if (!key.isEmpty() && binding.registration().equals(key)) {
            return true;
        }
        boolean unnamed = contact.clientId().isEmpty() || binding.clientId().isEmpty();
        return unnamed && (key.isEmpty() || binding.registration().isEmpty());
    }
}
