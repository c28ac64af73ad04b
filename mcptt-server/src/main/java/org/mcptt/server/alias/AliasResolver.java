package org.mcptt.server.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.member.Waiting;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.routing.Courier;
import org.mcptt.server.routing.Router;
import org.mcptt.server.trust.Partner;
import org.mcptt.server.user.Alias;
import org.mcptt.server.user.Directory;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Uri;

/** From an alias to its holders, here or at the partner that owns it (TS 24.379 9A.2.2.2.8). */
public final class AliasResolver {
    /** How many holders are wanted. */
    public enum Wanted {
        ONE,

        /** Even of an alias that would rather refuse than choose. */
        ONE_AT_ALL_COSTS,
        ALL
    }

    private final Directory directory;
    private final Activations activations;
    private final Occupancy occupancy;
    private final Router router;

    public AliasResolver(Directory directory, Activations activations, Occupancy occupancy, Router router) {
        this.directory = directory;
        this.activations = activations;
        this.occupancy = occupancy;
        this.router = router;
    }

    /** At least one, the best first, and none of the {@code parties}, of whom the first is to call. Fails with the 403/145 otherwise. */
    public CompletableFuture<List<String>> resolve(
            String aliasId, List<String> parties, Wanted wanted, Courier courier) {
        return router.ownerOfAlias(aliasId)
                .map(owner -> ask(owner, aliasId, parties, wanted, courier))
                .orElseGet(() -> {
                    CompletableFuture<List<String>> ours =
                            holders(aliasId, parties, wanted, courier.owner().now());
                    return courier.isRehearsal()
                            ? CompletableFuture.completedFuture(ours.join())
                            : Waiting.on(courier.owner(), ours);
                })
                .thenApply(holders -> {
                    if (holders.isEmpty()) {
                        throw McpttWarning.NO_CALLED_PARTY.because(
                                !allHolders(aliasId, parties, courier.owner().now())
                                                .isEmpty()
                                        ? aliasId + " has several holders, and its selection is refuse"
                                        : "nobody who could be called holds " + aliasId);
                    }
                    return holders;
                });
    }

    /** Only for an alias of ours can that be known without asking. */
    public boolean holds(String userId, String aliasId) {
        return activations.holds(userId, aliasId);
    }

    /** Of an alias of ours. Completes on any thread. */
    public CompletableFuture<List<String>> holders(String aliasId, List<String> parties, Wanted wanted, Instant now) {
        List<String> holders = allHolders(aliasId, parties, now);
        if (wanted == Wanted.ALL || holders.size() < 2) {
            return CompletableFuture.completedFuture(holders);
        }
        return switch (directory.alias(aliasId).map(Alias::selection).orElse(Alias.Selection.LONGEST_HELD)) {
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

    /** What a partner wants, as {@link #ask} says it. One that does not say gets all. */
    public static Wanted wantedIn(McpttInfo info) {
        if (!info.get(McpttInfo.Element.SESSION_TYPE).equals(Optional.of(CallRequest.PRIVATE))) {
            return Wanted.ALL;
        }
        return info.isSet(McpttInfo.Element.EMERGENCY_IND) ? Wanted.ONE_AT_ALL_COSTS : Wanted.ONE;
    }

    private CompletableFuture<List<String>> freeFirst(List<String> holders, Wanted wanted) {
        return occupancy
                .placesOf(holders, wanted == Wanted.ONE_AT_ALL_COSTS ? Occupancy.URGENT_PATIENCE : Occupancy.PATIENCE)
                .thenApply(places -> {
                    Set<String> busy = places.stream()
                            .map(place -> place.binding().userId())
                            .collect(Collectors.toSet());
                    return List.of(holders.stream()
                            .filter(id -> !busy.contains(id))
                            .findFirst()
                            .orElse(holders.get(0)));
                });
    }

    private static CompletableFuture<List<String>> ask(
            Partner owner, String aliasId, List<String> parties, Wanted wanted, Courier courier) {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.Element.REQUEST_TYPE, AliasPresence.REQUEST_TYPE)
                .with(McpttInfo.Element.REQUEST_URI, aliasId)
                .with(McpttInfo.Element.CALLING_USER_ID, parties.get(0))
                .with(McpttInfo.Element.SESSION_TYPE, wanted == Wanted.ALL ? "" : CallRequest.PRIVATE)
                .with(McpttInfo.Element.EMERGENCY_IND, wanted == Wanted.ONE_AT_ALL_COSTS ? "true" : "");
        return courier.fetch(owner, info)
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
