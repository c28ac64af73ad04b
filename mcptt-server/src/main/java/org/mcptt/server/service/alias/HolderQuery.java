package org.mcptt.server.service.alias;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.AliasFilter;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Uri;

/**
 * What a partner system asks about one of our aliases: who holds it (TS 24.379 9A.2.2.3.7), or whether one user does
 * (9A.2.2.3.4).
 *
 * @param userId the only user who is asked about; empty to ask for all holders
 */
record HolderQuery(String aliasId, String userId) {
    /** The subject of a client's subscription is a URI, so it never starts with this. */
    private static final String PREFIX = "holders ";

    /** Reads a partner's SUBSCRIBE. Without a filter, it asks for all holders. */
    static HolderQuery of(McpttInfo info, Optional<AliasFilter> filter) {
        String aliasId = info.identity(McpttInfo.Element.REQUEST_URI)
                .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the SUBSCRIBE names no alias"));
        return new HolderQuery(
                aliasId,
                filter.map(AliasFilter::id)
                        .map(id -> Uri.tryParse(id).map(Uri::addressOfRecord).orElse(id))
                        .filter(id -> !id.equals(aliasId))
                        .orElse(""));
    }

    /** Returns the query that {@link #subject} wrote, or empty for the subject of a client's subscription. */
    static Optional<HolderQuery> fromSubject(String subject) {
        if (!subject.startsWith(PREFIX)) {
            return Optional.empty();
        }
        int lineEnd = subject.indexOf('\n');
        return Optional.of(
                new HolderQuery(subject.substring(PREFIX.length(), lineEnd), subject.substring(lineEnd + 1)));
    }

    /** Returns the query as the subject of a subscription, in which form it is also sent to other members. */
    String subject() {
        return PREFIX + aliasId + '\n' + userId;
    }

    boolean isForAll() {
        return userId.isEmpty();
    }

    /** Returns those of the alias's holders that the query asks about. */
    List<String> select(List<String> holders) {
        return holders.stream().filter(id -> isForAll() || id.equals(userId)).toList();
    }
}
