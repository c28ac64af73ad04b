package org.mcptt.sip.body;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.sdp.Sdp;

/**
 * The body parts of a SIP message, whether it has a single body or nested multiparts. Content that cannot be parsed
 * causes a {@link BadMessageException}.
 */
public final class Bodies {
    private static final int MAX_PARTS = 32;

    private final List<Body> parts = new ArrayList<>(4);
    private int seen;

    private Bodies() {}

    public static Bodies of(SipMessage message) {
        Bodies bodies = new Bodies();
        if (message.body().length > 0) {
            if (message.header("Content-Type").isEmpty()) {
                throw new BadMessageException("there is a body but no Content-Type");
            }
            if (message.header("Content-Encoding")
                    .filter(coding -> !coding.equalsIgnoreCase("identity"))
                    .isPresent()) {
                throw new BadMessageException(
                        415, "this Content-Encoding is not supported", Headers.of("Accept-Encoding", "identity"));
            }
            bodies.add(new Body(message.headers(), message.body()));
        }
        return bodies;
    }

    /** Returns the SDP, or empty if it is missing or malformed. Use it for a response, which cannot be rejected. */
    public static Optional<Sdp> readableSdp(SipMessage message) {
        try {
            return of(message).sdp();
        } catch (BadMessageException unreadable) {
            return Optional.empty();
        }
    }

    /**
     * Returns the mcptt-info, or an empty one if it is malformed. Use it for a response or a BYE, which apply
     * regardless.
     */
    public static McpttInfo readableInfo(SipMessage message) {
        try {
            return of(message).mcpttInfo();
        } catch (BadMessageException unreadable) {
            return McpttInfo.EMPTY;
        }
    }

    private void add(Body body) {
        if (!body.mediaType().startsWith("multipart/")) {
            parts.add(body);
            return;
        }
        List<Body> inner = Multipart.split(body);
        seen += inner.size();
        if (seen > MAX_PARTS) {
            throw new BadMessageException("the body has more than " + MAX_PARTS + " parts");
        }
        inner.forEach(this::add);
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    public List<Body> all(String mediaType) {
        return parts.stream().filter(part -> part.mediaType().equals(mediaType)).toList();
    }

    public Optional<Sdp> sdp() {
        return first(Sdp.MEDIA_TYPE).map(Sdp::parse);
    }

    /** Returns the mcptt-info body, or an empty one if there is none. */
    public McpttInfo mcpttInfo() {
        return first(McpttInfo.MEDIA_TYPE).map(McpttInfo::parse).orElse(McpttInfo.EMPTY);
    }

    public Optional<ResourceList> resourceList() {
        return first(ResourceList.MEDIA_TYPE).map(ResourceList::parse);
    }

    public Optional<PocSettings> pocSettings() {
        return first(PocSettings.MEDIA_TYPE).map(PocSettings::parse);
    }

    public Optional<AliasPresence> aliasPresence() {
        return first(AliasPresence.MEDIA_TYPE).flatMap(AliasPresence::parse);
    }

    public Optional<AliasFilter> aliasFilter() {
        return first(AliasFilter.MEDIA_TYPE).flatMap(AliasFilter::parse);
    }

    private Optional<byte[]> first(String mediaType) {
        for (Body part : parts) {
            if (part.mediaType().equals(mediaType)) {
                return Optional.of(part.octets());
            }
        }
        return Optional.empty();
    }
}
