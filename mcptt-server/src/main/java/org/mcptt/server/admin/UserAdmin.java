package org.mcptt.server.admin;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.CallSlotState;
import org.mcptt.server.call.ForcedRelease;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.service.alias.AliasActivations;
import org.mcptt.server.service.forwarding.ForwardingSettings;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.Uri;

/**
 * Lets the operator view and change users, their devices and their forwarding. It reports errors as
 * {@link AdminException}s.
 */
public final class UserAdmin {
    /**
     * A user as the admin API shows it. {@code openapi.yaml} documents the fields of this record and of those below.
     */
    public record UserView(
            String id,
            String name,
            List<String> publicIdentities,
            List<String> rights,
            List<String> mayCall,
            List<String> mayBeCalledBy,
            List<String> aliases,
            List<String> calls,
            ForwardingView forwarding,
            List<DeviceView> devices) {}

    /** A registered MCPTT client. {@code called} is true for the device that a call to its user would reach. */
    public record DeviceView(
            String id,
            String publicIdentity,
            String contact,
            String answerMode,
            boolean called,
            Instant since,
            Instant expires) {}

    /** A user's call forwarding rules. A target is empty if its condition has no rule. */
    public record ForwardingView(String always, String notReachable, String noAnswer, String noAnswerAfter) {}

    /** A functional alias of this system, and the users who have it active. */
    public record AliasView(String id, int maxHolders, List<String> holders) {}

    /** One page of the users that match a search. {@code total} counts the matches on all pages. */
    public record Page(int total, List<UserView> users) {}

    private final String domain;
    private final UserDirectory directory;
    private final Registry registry;
    private final Router router;
    private final ActiveCallIndex activeCalls;
    private final AliasActivations activations;
    private final ForwardingSettings forwarding;

    public UserAdmin(
            String domain,
            UserDirectory directory,
            Registry registry,
            Router router,
            ActiveCallIndex activeCalls,
            AliasActivations activations,
            ForwardingSettings forwarding) {
        this.domain = domain;
        this.directory = directory;
        this.registry = registry;
        this.router = router;
        this.activeCalls = activeCalls;
        this.activations = activations;
        this.forwarding = forwarding;
    }

    /**
     * Resolves a name that an operator typed to an MCPTT ID. The name may be a URI, a public user identity, or only the
     * part before the @. The result need not be the ID of an existing user.
     */
    public String idOf(String name) {
        String text = name.strip();
        String lowerCase = text.toLowerCase(Locale.ROOT);
        if (lowerCase.matches("(sips?|tel):.*") || lowerCase.contains("@")) {
            Uri uri = Uri.tryParse(lowerCase.matches("(sips?|tel):.*") ? text : "sip:" + text)
                    .orElseThrow(() -> AdminException.badRequest("'" + name + "' is not an MCPTT ID"));
            String id = uri.addressOfRecord();
            return directory
                    .user(id)
                    .or(() -> directory.firstListed(directory.namesOf(uri)).flatMap(directory::owner))
                    .map(User::id)
                    .orElse(id);
        }
        String ownId = "sip:" + text + "@" + domain;
        List<String> found = directory.user(ownId).isPresent()
                ? List.of(ownId)
                : Stream.concat(
                                directory.users().stream().map(User::id),
                                directory.aliases().stream().map(FunctionalAlias::id))
                        .filter(id -> id.equals("tel:" + text)
                                || id.regionMatches(true, id.indexOf(':') + 1, text + "@", 0, text.length() + 1))
                        .toList();
        if (found.size() > 1) {
            throw AdminException.badRequest("'" + name + "' could be " + found.get(0) + " or " + found.get(1));
        }
        return found.isEmpty() ? idOf(ownId) : found.get(0);
    }

    public User user(String name) {
        try {
            return router.user(idOf(name));
        } catch (Refusal unknown) {
            throw AdminException.notFound(unknown.reason());
        }
    }

    public Page page(String part, Optional<Boolean> registered, int offset, int limit, Instant now) {
        String wanted = part.toLowerCase(Locale.ROOT);
        List<User> all = directory.users().stream()
                .filter(user -> wanted.isEmpty()
                        || Stream.concat(Stream.of(user.id(), user.name()), user.publicIdentities().stream())
                                .anyMatch(text -> text.toLowerCase(Locale.ROOT).contains(wanted)))
                .filter(user -> registered
                        .map(yes -> yes != registry.devices(user.id(), now).isEmpty())
                        .orElse(true))
                .sorted(Comparator.comparing(User::id))
                .toList();
        List<User> shown = all.stream().skip(offset).limit(limit).toList();
        Map<String, List<CallSlotState>> slots = slotsOf(shown).stream()
                .collect(Collectors.groupingBy(slot -> slot.binding().userId()));
        return new Page(
                all.size(),
                shown.stream()
                        .map(user -> view(user, slots.getOrDefault(user.id(), List.of()), now))
                        .toList());
    }

    public UserView view(User user, Instant now) {
        return view(user, slotsOf(List.of(user)), now);
    }

    private List<CallSlotState> slotsOf(List<User> users) {
        return activeCalls
                .slotsOf(users.stream().map(User::id).toList(), ActiveCallIndex.QUERY_TIMEOUT)
                .join();
    }

    private UserView view(User user, List<CallSlotState> slots, Instant now) {
        Optional<Device> called = router.deviceOf(user, now);
        ForwardingRules rules = forwarding.of(user);
        long wait = rules.noAnswerAfter().toMillis();
        return new UserView(
                user.id(),
                user.name(),
                user.publicIdentities(),
                user.rights().stream().sorted().map(Right::toString).toList(),
                user.mayCall().stream().sorted().toList(),
                user.mayBeCalledBy().stream().sorted().toList(),
                activations.statusOf(user.id()).active(),
                slots.stream().map(slot -> slot.call().id()).toList(),
                new ForwardingView(
                        rules.target(ForwardingRules.Condition.ALWAYS).orElse(""),
                        rules.target(ForwardingRules.Condition.NOT_REACHABLE).orElse(""),
                        rules.target(ForwardingRules.Condition.NO_ANSWER).orElse(""),
                        wait % 1000 == 0 ? wait / 1000 + "s" : wait + "ms"),
                registry.devices(user.id(), now).stream()
                        .map(device -> new DeviceView(
                                device.binding().name(),
                                device.binding().publicIdentity(),
                                device.registration().contact(),
                                device.binding()
                                        .answerMode()
                                        .map(AnswerMode::settingValue)
                                        .orElse(""),
                                called.filter(device::isSameAs).isPresent(),
                                device.binding().since(),
                                device.registration().expires()))
                        .toList());
    }

    public List<AliasView> aliases(Instant now) {
        return directory.aliases().stream()
                .sorted(Comparator.comparing(FunctionalAlias::id))
                .map(alias -> new AliasView(alias.id(), alias.maxHolders(), activations.holders(alias.id(), now)))
                .toList();
    }

    /**
     * Signs off the user's devices that have this name or public user identity, and ends their calls. The result
     * completes when the change is stored.
     */
    public CompletableFuture<?> signOff(User user, String device, Instant now) {
        List<Device> devices = registry.devices(user.id(), now).stream()
                .filter(one -> one.binding().name().equals(device) || one.hasIdentity(device))
                .toList();
        if (devices.isEmpty()) {
            throw AdminException.notFound(user.id() + " has no device " + device);
        }
        CompletableFuture<?>[] stored = devices.stream()
                .map(one -> registry.signOff(one.binding(), now))
                .toArray(CompletableFuture<?>[]::new);
        for (CallSlotState slot : slotsOf(List.of(user))) {
            if (devices.stream().map(Device::binding).anyMatch(slot.binding()::isSameAs)) {
                var unused =
                        activeCalls.forceRelease(slot, new ForcedRelease("the operator signed the device off", false));
            }
        }
        return CompletableFuture.allOf(stored);
    }

    /**
     * Sets a user's forwarding rules, or restores those of the users file if {@code rules} is empty. The result
     * completes when the change is stored.
     */
    public CompletableFuture<?> forward(User user, Optional<ForwardingRules> rules) {
        for (String target : rules.map(given -> given.targets().values()).orElse(List.of())) {
            if (!user.may(Right.CALL_FORWARDING)) {
                throw new AdminException(HttpStatus.CONFLICT, user.id() + " lacks the right " + Right.CALL_FORWARDING);
            }
            if (target.equals(user.id())) {
                throw AdminException.badRequest("a user cannot forward to themselves");
            }
            try {
                router.requireKnown(target);
            } catch (Refusal unknown) {
                throw AdminException.notFound(unknown.reason());
            }
        }
        return rules.map(given -> forwarding.change(user, old -> given)).orElseGet(() -> forwarding.reset(user));
    }

    /**
     * Blocks until a change is stored. The tables report a failure as a SIP refusal, which becomes an {@link AdminException}
     * here: 503 if the cluster was too slow and a retry may succeed, and otherwise 500.
     */
    public static void awaitStored(CompletableFuture<?> stored) {
        try {
            var unused = Refusal.resultOf(stored);
        } catch (Refusal failure) {
            boolean temporary = failure.response("admin").status() == 503;
            throw new AdminException(
                    temporary ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.INTERNAL_SERVER_ERROR, failure.reason());
        }
    }
}
