package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;

/**
 * The contacts and bindings of one implicit registration set, which are stored and replicated as a unit. Both lists run
 * from oldest to newest.
 *
 * @param publicIdentity the identity under which the set was first registered
 * @param associated the other identities of the set, including other spellings of a telephone number
 * @param regEvent whether the core offers the reg event for it
 */
@WireName("Enrolment")
public record RegistrationRecord(
        String publicIdentity,
        List<Registration> registrations,
        List<Binding> bindings,
        List<String> associated,
        boolean regEvent) {
    /** Without a limit, handsets that restart with new Contact URIs would pile up until they expire. */
    private static final int MAX_DEVICES = 32;

    public RegistrationRecord {
        registrations = newest(registrations);
        bindings = newest(bindings);
        associated = List.copyOf(associated);
    }

    /** Creates the record of an identity that is alone in its set. */
    public RegistrationRecord(String publicIdentity, List<Registration> registrations, List<Binding> bindings) {
        this(publicIdentity, registrations, bindings, List.of(), false);
    }

    static RegistrationRecord empty(String publicIdentity) {
        return new RegistrationRecord(publicIdentity, List.of(), List.of());
    }

    public boolean hasIdentity(String identity) {
        return publicIdentity.equals(identity) || associated.contains(identity);
    }

    /** Returns the URI under which the newest contact registered. */
    public String target() {
        return last(registrations, any -> true)
                .map(Registration::target)
                .filter(uri -> !uri.isEmpty())
                .orElse(publicIdentity);
    }

    /** Returns the number of contacts that may be for MCPTT. */
    public long contactCount() {
        return registrations.stream().filter(one -> !one.otherService()).count();
    }

    public Optional<Instant> lastExpiry() {
        return registrations.stream().map(Registration::expires).max(Comparator.naturalOrder());
    }

    private static <T> List<T> newest(List<T> all) {
        return List.copyOf(all.subList(Math.max(0, all.size() - MAX_DEVICES), all.size()));
    }

    /** Returns this record without expired registrations and settings, and without bindings left unregistered. */
    RegistrationRecord at(Instant now) {
        if (isCurrent(now)) {
            return this;
        }
        RegistrationRecord registered = withRegistrations(registrations.stream()
                        .filter(one -> !one.hasExpired(now))
                        .toList())
                .withoutOrphans(this);
        if (registered.registrations.isEmpty()) {
            return empty(publicIdentity);
        }
        return registered.withBindings(registered.bindings.stream()
                .map(binding -> binding.hasExpiredSetting(now) ? binding.with(null) : binding)
                .toList());
    }

    /**
     * Drops each binding whose contact has gone since {@code before}. If the same user agent has another contact, the
     * binding passes to that one instead.
     */
    RegistrationRecord withoutOrphans(RegistrationRecord before) {
        RegistrationRecord result = this;
        for (Binding binding : bindings) {
            if (isOrphan(binding)) {
                List<Binding> current = result.bindings;
                Optional<Binding> moved = before.registrationOf(binding)
                        .flatMap(gone -> last(
                                registrations,
                                one -> one.hasCallIdOf(gone)
                                        && one.canStandInFor(gone)
                                        && current.stream().noneMatch(other -> other.dependsOn(one))))
                        .map(successor -> binding.on(successor.key()));
                result = result.replacing(binding, moved.orElse(null));
            }
        }
        return result;
    }

    /** Returns whether nothing has expired. Each sweep calls it for every record, so it allocates nothing. */
    boolean isCurrent(Instant now) {
        for (int i = 0; i < registrations.size(); i++) {
            if (registrations.get(i).hasExpired(now)) {
                return false;
            }
        }
        for (int i = 0; i < bindings.size(); i++) {
            if (bindings.get(i).hasExpiredSetting(now) || isOrphan(bindings.get(i))) {
                return false;
            }
        }
        return true;
    }

    boolean isOrphan(Binding binding) {
        for (int i = 0; i < registrations.size(); i++) {
            if (binding.dependsOn(registrations.get(i))) {
                return false;
            }
        }
        return true;
    }

    Optional<Registration> registrationOf(Binding binding) {
        return last(registrations, binding::dependsOn);
    }

    Device device(Binding binding) {
        return new Device(binding, registrationOf(binding).orElseThrow(), registrations.size() > 1, associated);
    }

    /** Returns the binding with this client ID, or else the newest that {@code otherwise} accepts. */
    Optional<Binding> binding(String clientId, Predicate<Binding> otherwise) {
        return last(
                        bindings,
                        binding -> !clientId.isEmpty() && binding.clientId().equals(clientId))
                .or(() -> last(bindings, otherwise));
    }

    /** Returns whether this record has the same user, client and answer mode, which is what a subscriber sees. */
    boolean shows(Binding binding) {
        return bindings.stream()
                .anyMatch(own -> own.userId().equals(binding.userId())
                        && own.clientId().equals(binding.clientId())
                        && own.answerMode().equals(binding.answerMode()));
    }

    RegistrationRecord without(Predicate<Binding> unwanted) {
        return withBindings(bindings.stream().filter(unwanted.negate()).toList());
    }

    RegistrationRecord withRegistrations(List<Registration> changed) {
        return new RegistrationRecord(publicIdentity, changed, bindings, associated, regEvent);
    }

    RegistrationRecord replacing(@Nullable Binding old, @Nullable Binding fresh) {
        List<Binding> changed = new ArrayList<>(bindings);
        changed.remove(old);
        if (fresh != null) {
            changed.add(fresh);
            changed.sort(Comparator.comparing(Binding::since));
        }
        return withBindings(changed);
    }

    private RegistrationRecord withBindings(List<Binding> changed) {
        return new RegistrationRecord(publicIdentity, registrations, changed, associated, regEvent);
    }

    RegistrationRecord withSet(List<String> others, boolean offersRegEvent) {
        return new RegistrationRecord(publicIdentity, registrations, bindings, others, offersRegEvent);
    }

    static <T> Optional<T> last(List<T> all, Predicate<T> wanted) {
        for (int i = all.size() - 1; i >= 0; i--) {
            if (wanted.test(all.get(i))) {
                return Optional.of(all.get(i));
            }
        }
        return Optional.empty();
    }
}
