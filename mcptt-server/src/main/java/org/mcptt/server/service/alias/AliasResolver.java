package org.mcptt.server.service.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.Priority;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Uri;

/**
 * Resolves a functional alias to its holders, locally or by asking the partner system that owns the alias
 * (TS 24.379 9A.2.2.2.8).
 */
public final class AliasResolver {
    /** How many holders are wanted. */
    public enum Wanted {
        ONE,

        /** One holder, even if the alias is configured to refuse a call when it has several. Emergencies use this. */
        ONE_AT_ALL_COSTS,
        ALL
    }

    private final UserDirectory directory;
    private final AliasActivations activations;
    private final ActiveCallIndex activeCalls;
    private final Router router;

    public AliasResolver(
            UserDirectory directory, AliasActivations activations, ActiveCallIndex activeCalls, Router router) {
        this.directory = directory;
        this.activations = activations;
        this.activeCalls = activeCalls;
        this.router = router;
    }

    /**
     * Returns at least one holder, the preferred one first. If there is none, the future fails with a 403 and warning
     * 145.
     *
     * @param parties the users to leave out, of whom the first is the one who will place the call
     */
    public CompletableFuture<List<String>> resolve(
            String aliasId, List<String> parties, Wanted wanted, OutOfDialogSender sender) {
        return router.ownerOfAlias(aliasId)
                .map(owner -> fetchFromPartner(owner, aliasId, parties, wanted, sender))
                .orElseGet(() -> {
                    CompletableFuture<List<String>> local =
                            holders(aliasId, parties, wanted, sender.owner().now());
                    return sender.completeOnOwner(local);
                })
                .thenApply(holders -> {
                    if (holders.isEmpty()) {
                        throw McpttWarning.NO_CALLED_PARTY.because(
                                !allHolders(aliasId, parties, sender.owner().now())
                                                .isEmpty()
                                        ? aliasId + " has several holders, and its selection is refuse"
                                        : "nobody who could be called holds " + aliasId);
                    }
                    return holders;
                });
    }

    /**
     * Returns whether the user holds a local alias. It is false for a partner's alias, which only the partner knows.
     */
    public boolean holds(String userId, String aliasId) {
        return activations.holds(userId, aliasId);
    }

    /** Selects among the holders of a local alias. The future may complete on any thread. */
    public CompletableFuture<List<String>> holders(String aliasId, List<String> parties, Wanted wanted, Instant now) {
        List<String> holders = allHolders(aliasId, parties, now);
        if (wanted == Wanted.ALL || holders.size() < 2) {
            return CompletableFuture.completedFuture(holders);
        }
        return switch (directory
                .alias(aliasId)
                .map(FunctionalAlias::selection)
                .orElse(FunctionalAlias.Selection.LONGEST_HELD)) {
            case LONGEST_HELD -> CompletableFuture.completedFuture(List.of(holders.get(0)));
            case MOST_RECENT -> CompletableFuture.completedFuture(List.of(holders.get(holders.size() - 1)));
            case FREE_FIRST -> freeFirst(holders, wanted);
            case REFUSE ->
                wanted == Wanted.ONE ? CompletableFuture.completedFuture(List.of()) : freeFirst(holders, wanted);
        };
    }

    private List<String> allHolders(String aliasId, List<String> parties, Instant now) {
        return activations.holders(aliasId, now).stream()
                .filter(id -> !parties.contains(id))
                .toList();
    }

    /**
     * Reads how many holders a partner wants, in the form that {@link #fetchFromPartner} sends. A partner that does not
     * say gets all of them.
     */
    public static Wanted wantedIn(McpttInfo info) {
        return wanted(
                info.get(McpttInfo.Element.SESSION_TYPE).equals(Optional.of(CallRequest.PRIVATE)),
                Priority.requestedIn(info));
    }

    /** Returns how many holders a call needs. A first-to-answer call rings all of them. */
    public static Wanted wantedBy(CallRequest request) {
        return wanted(request.isPrivate(), request.priority());
    }

    private static Wanted wanted(boolean privateCall, Priority priority) {
        if (!privateCall) {
            return Wanted.ALL;
        }
        return priority.isEmergency() ? Wanted.ONE_AT_ALL_COSTS : Wanted.ONE;
    }

    private CompletableFuture<List<String>> freeFirst(List<String> holders, Wanted wanted) {
        return activeCalls
                .slotsOf(
                        holders,
                        wanted == Wanted.ONE_AT_ALL_COSTS
                                ? ActiveCallIndex.EMERGENCY_QUERY_TIMEOUT
                                : ActiveCallIndex.QUERY_TIMEOUT)
                .thenApply(slots -> {
                    Set<String> busy =
                            slots.stream().map(slot -> slot.binding().userId()).collect(Collectors.toSet());
                    return List.of(holders.stream()
                            .filter(id -> !busy.contains(id))
                            .findFirst()
                            .orElse(holders.get(0)));
                });
    }

    private static CompletableFuture<List<String>> fetchFromPartner(
            Partner owner, String aliasId, List<String> parties, Wanted wanted, OutOfDialogSender sender) {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.Element.REQUEST_TYPE, AliasPresence.REQUEST_TYPE)
                .with(McpttInfo.Element.REQUEST_URI, aliasId)
                .with(McpttInfo.Element.CALLING_USER_ID, parties.get(0))
                .with(McpttInfo.Element.SESSION_TYPE, wanted == Wanted.ALL ? "" : CallRequest.PRIVATE)
                .with(McpttInfo.Element.EMERGENCY_IND, wanted == Wanted.ONE_AT_ALL_COSTS ? "true" : "");
        return sender.fetch(owner, info)
                .thenApply(answer -> answer
                        .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because(
                                "the partner system did not say who holds " + aliasId))
                        .entries()
                        .stream()
                        .filter(entry ->
                                entry.status().isEmpty() || entry.status().equals(AliasPresence.ACTIVATED))
                        .flatMap(entry -> Uri.tryParse(entry.tuple()).stream())
                        .map(Uri::addressOfRecord)
                        .filter(id -> !parties.contains(id))
                        .limit(wanted == Wanted.ALL ? ResourceList.MOST_ENTRIES : 1)
                        .toList());
    }
}
