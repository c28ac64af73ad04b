package org.mcptt.server.admin;

import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.service.alias.AliasActivations;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;

/** Puts new users and aliases in force, and takes away only what they no longer allow. */
public final class UserReload {
    private final UserDirectory directory;
    private final Registry registry;
    private final AliasActivations activations;
    private final Calls calls;
    private final ClusterStatus clusterStatus;
    private final boolean tokens;

    /** With {@code tokens}, a binding does not depend on a listed public identity. */
    public UserReload(
            UserDirectory directory,
            Registry registry,
            AliasActivations activations,
            Calls calls,
            ClusterStatus clusterStatus,
            boolean tokens) {
        this.clusterStatus = clusterStatus;
        this.directory = directory;
        this.registry = registry;
        this.activations = activations;
        this.calls = calls;
        this.tokens = tokens;
    }

    public synchronized void replace(UserDirectory fresh, Instant now) {
        UserDirectory old = directory.replaceWith(fresh);
        prune(now);
        calls.endWhere(call -> verdict(call, old, directory)
                .map(reason -> ReleaseCause.byOperator("a right was withdrawn: " + reason)));
    }

    /**
     * Also at the start, since the users may have changed while the server was down. A member whose users differ from the
     * others' signs nobody off: the last to be given the new ones does.
     */
    public void prune(Instant now) {
        var unused = clusterStatus.usersChanged(directory).thenAccept(agreed -> {
            if (agreed) {
                signOffStrangers(now);
            }
        });
    }

    private void signOffStrangers(Instant now) {
        registry.signOffAll(
                binding -> (tokens ? directory.user(binding.userId()) : directory.owner(binding.publicIdentity()))
                        .filter(user -> user.id().equals(binding.userId()))
                        .isEmpty(),
                now);
        activations.prune(now);
    }

    private static Optional<String> verdict(Call.Snapshot call, UserDirectory old, UserDirectory fresh) {
        // Whoever declared an emergency must still be a user, but the one who came to help need not.
        boolean emergency = call.attempt().priority().isEmergency();
        Stream<String> parties = emergency
                ? call.attempt()
                        .priority()
                        .declarers(call.attempt().callerId(), call.calledParty().id())
                : Stream.of(call.attempt().callerId(), call.calledParty().id());
        return parties.filter(id -> old.user(id).isPresent() && fresh.user(id).isEmpty())
                .findFirst()
                .map(id -> id + " is no longer a user")
                .or(() -> objection(call, old).isPresent() ? Optional.empty() : objection(call, fresh));
    }

    /** The mode is no longer of interest once a call is under way. */
    private static Optional<String> objection(Call.Snapshot call, UserDirectory users) {
        CallAttributes attributes = call.attempt().attributes();
        Optional<User> caller = users.user(call.attempt().callerId());
        Optional<User> callee = users.user(call.calledParty().id());
        if (call.attempt().priority().isEmergency()
                && call.attempt()
                        .priority()
                        .declarers(caller, callee)
                        .anyMatch(user -> user.map(ours -> ours.may(Right.EMERGENCY_PRIVATE_CALL))
                                .orElse(true))) {
            return Optional.empty();
        }
        boolean sentThere = attributes
                .get(CallAttributes.Key.TRANSFERRED_BY)
                .or(() -> attributes.get(CallAttributes.Key.FORWARDED_BY))
                .isPresent();
        try {
            caller.ifPresent(user -> CallRights.require(user, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS));
            caller.filter(user -> !sentThere)
                    .ifPresent(user ->
                            CallRights.requireMayCall(user, call.calledParty().id()));
            callee.ifPresent(
                    user -> CallRights.requireMayBeCalled(user, call.attempt().callerId()));
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal.reason());
        }
    }
}
