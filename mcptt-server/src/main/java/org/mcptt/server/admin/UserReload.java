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

/**
 * Applies reloaded users and aliases to the running server. It removes only the bindings, alias activations and calls
 * that the new users no longer allow.
 */
public final class UserReload {
    private final UserDirectory directory;
    private final Registry registry;
    private final AliasActivations activations;
    private final Calls calls;
    private final ClusterStatus clusterStatus;
    private final boolean tokens;

    /**
     * If {@code tokens} is true, users are authorised by access token, so a binding stays valid even if the user's
     * entry does not list its public user identity.
     */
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

    public synchronized void replace(UserDirectory updated, Instant now) {
        UserDirectory old = directory.replaceWith(updated);
        prune(now);
        calls.endWhere(call -> reasonToEnd(call, old, directory)
                .map(reason -> ReleaseCause.byOperator("a right was withdrawn: " + reason)));
    }

    /**
     * Removes the bindings and alias activations that the current users do not allow. This also runs at start-up,
     * because the users may have changed while the server was down. In a cluster, a member does nothing while its users
     * differ from the other members': the last member to load the new users does the work.
     */
    public void prune(Instant now) {
        var unused = clusterStatus.usersChanged(directory).thenAccept(agreed -> {
            if (agreed) {
                removeDisallowed(now);
            }
        });
    }

    private void removeDisallowed(Instant now) {
        registry.signOffAll(
                binding -> (tokens ? directory.user(binding.userId()) : directory.owner(binding.publicIdentity()))
                        .filter(user -> user.id().equals(binding.userId()))
                        .isEmpty(),
                now);
        activations.prune(now);
    }

    private static Optional<String> reasonToEnd(Call.Snapshot call, UserDirectory old, UserDirectory updated) {
        // An emergency call ends only if a party who declared the emergency was removed. The other party may be
        // removed.
        boolean emergency = call.attempt().priority().isEmergency();
        Stream<String> parties = emergency
                ? call.attempt()
                        .priority()
                        .declarers(call.attempt().callerId(), call.calledParty().id())
                : Stream.of(call.attempt().callerId(), call.calledParty().id());
        return parties.filter(id -> old.user(id).isPresent() && updated.user(id).isEmpty())
                .findFirst()
                .map(id -> id + " is no longer a user")
                .or(() -> missingRight(call, old).isPresent() ? Optional.empty() : missingRight(call, updated));
    }

    /**
     * Returns why these users' rights would not allow the call, if they would not. The commencement mode is not
     * checked, because it matters only during set-up.
     */
    private static Optional<String> missingRight(Call.Snapshot call, UserDirectory users) {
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
        boolean redirected = attributes
                .get(CallAttributes.Key.TRANSFERRED_BY)
                .or(() -> attributes.get(CallAttributes.Key.FORWARDED_BY))
                .isPresent();
        try {
            caller.ifPresent(user -> CallRights.require(user, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS));
            caller.filter(user -> !redirected)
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
