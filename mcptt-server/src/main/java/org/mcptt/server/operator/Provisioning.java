package org.mcptt.server.operator;

import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.alias.Activations;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.emergency.Emergency;
import org.mcptt.server.member.Roster;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.user.Directory;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** Puts new users and aliases in force, and takes away only what they no longer allow. */
public final class Provisioning {
    private final Directory directory;
    private final Registry registry;
    private final Activations activations;
    private final Calls calls;
    private final Roster roster;
    private final boolean tokens;

    /** With {@code tokens}, a binding does not depend on a listed public identity. */
    public Provisioning(
            Directory directory,
            Registry registry,
            Activations activations,
            Calls calls,
            Roster roster,
            boolean tokens) {
        this.roster = roster;
        this.directory = directory;
        this.registry = registry;
        this.activations = activations;
        this.calls = calls;
        this.tokens = tokens;
    }

    public synchronized void replace(Directory fresh, Instant now) {
        Directory old = directory.replaceWith(fresh);
        prune(now);
        calls.endWhere(call ->
                verdict(call, old, directory).map(reason -> Ending.byOperator("a right was withdrawn: " + reason)));
    }

    /**
     * Also at the start, since the users may have changed while the server was down. A member whose users differ from the
     * others' signs nobody off: the last to be given the new ones does.
     */
    public void prune(Instant now) {
        var unused = roster.usersChanged(directory).thenAccept(agreed -> {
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

    private static Optional<String> verdict(Call.Snapshot call, Directory old, Directory fresh) {
        // Whoever declared an emergency must still be a user, but the one who came to help need not.
        boolean emergency = Emergency.isOn(call.attempt());
        Stream<String> parties = emergency
                ? Emergency.declarers(
                        call.attempt(),
                        call.attempt().callerId(),
                        call.invitee().id())
                : Stream.of(call.attempt().callerId(), call.invitee().id());
        return parties.filter(id -> old.user(id).isPresent() && fresh.user(id).isEmpty())
                .findFirst()
                .map(id -> id + " is no longer a user")
                .or(() -> objection(call, old).isPresent() ? Optional.empty() : objection(call, fresh));
    }

    /** The mode is no longer of interest once a call is under way. */
    private static Optional<String> objection(Call.Snapshot call, Directory users) {
        Particulars particulars = call.attempt().particulars();
        Optional<User> caller = users.user(call.attempt().callerId());
        Optional<User> callee = users.user(call.invitee().id());
        if (Emergency.isOn(call.attempt())
                && Emergency.declarers(call.attempt(), caller, callee)
                        .anyMatch(user -> user.map(ours -> ours.may(Right.EMERGENCY_PRIVATE_CALL))
                                .orElse(true))) {
            return Optional.empty();
        }
        boolean sentThere = particulars
                .get(Particulars.Key.TRANSFERRED_BY)
                .or(() -> particulars.get(Particulars.Key.FORWARDED_BY))
                .isPresent();
        try {
            caller.ifPresent(user -> CallRights.require(user, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS));
            caller.filter(user -> !sentThere)
                    .ifPresent(user ->
                            CallRights.requireMayCall(user, call.invitee().id()));
            callee.ifPresent(
                    user -> CallRights.requireMayBeCalled(user, call.attempt().callerId()));
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal.reason());
        }
    }
}
