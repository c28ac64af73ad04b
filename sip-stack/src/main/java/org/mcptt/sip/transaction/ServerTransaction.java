package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.message.SIPResponse;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A received request and its responses (RFC 3261 17.2). JAIN-SIP holds the request, runs the timers, and absorbs or answers
 * retransmissions.
 */
public final class ServerTransaction {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTransaction.class);
    private static final byte[] NOTHING = {};

    /** The heap, in bytes, that a completed transaction takes beside its response and its id. */
    private static final int OVERHEAD = 1500;

    private final SipEndpoint endpoint;
    private final String method;
    private final String localTag;

    /** Null in the Accepted state, which JAIN-SIP does not have. */
    private @Nullable JainServerTransaction jain;

    private Link source;
    private Hop responseHop;
    private @Nullable Runnable onCancel;
    private byte[] lastResponse = NOTHING;
    private int status;
    private int refusalBytes;
    private boolean cancelling;

    /** This transaction's entry in {@link Transactions#initialInvites}. */
    private @Nullable String mergeKey;

    ServerTransaction(SipEndpoint endpoint, JainServerTransaction jain, String localTag) {
        this.endpoint = endpoint;
        this.jain = jain;
        this.method = jain.getMethod();
        this.localTag = localTag;
        this.source = ((LinkChannel) jain.getMessageChannel()).link;
        this.responseHop = Hop.back(request().topVia(), source);
        jain.setApplicationData(this);
    }

    /** The request. It is available only until the final response. */
    public SipRequest request() {
        return jainRequest().received();
    }

    private JainRequest jainRequest() {
        return (JainRequest)
                requireNonNull(jain == null ? null : jain.getOriginalRequest(), "the request has been answered");
    }

    public Link source() {
        return source;
    }

    public SipEndpoint endpoint() {
        return endpoint;
    }

    /** The To tag of the responses. */
    public String localTag() {
        return localTag;
    }

    public boolean isAnswered() {
        return status >= 200 || cancelling;
    }

    /** Sets what to do if a CANCEL comes before the final response. The action runs first, and the 487 is sent after it. */
    public void onCancel(Runnable action) {
        onCancel = action;
    }

    /** Sends a response. It does nothing after a final response. */
    public void respond(SipResponse response) {
        if (isAnswered()) {
            return;
        }
        JainServerTransaction running = requireNonNull(jain);
        SIPResponse built = jainRequest().responseFor(response, localTag);
        lastResponse = LinkChannel.encode(built);
        boolean first = status == 0;
        status = response.status();
        if (isAnswered()) {
            onCancel = null;
        }
        if (status >= 300) {
            releaseMergeKey();
        }
        if (first && status >= 300 && !reserveRefusalBytes(running)) {
            // Anyone can be refused, so a flood is answered without state (RFC 3261 8.2.7, 26.3.2.4).
            repeat();
            running.remove();
            return;
        }
        running.send(built);
        if (isInvite() && response.isSuccess()) {
            jain = null;
            running.remove();
            endpoint.transactions.keepAccepted(running.getTransactionId(), this);
        }
    }

    /** Runs a step of serving the request. If the step throws, the request gets the matching failure response. */
    public void attempt(Runnable step) {
        try {
            step.run();
        } catch (BadMessageException fault) {
            endpoint.dropped.add(fault.status() == 400 ? 1 : 0);
            respond(fault.toResponse(endpoint.agent()));
        } catch (RuntimeException bug) {
            LOG.error("internal error while serving {}", method, bug);
            respond(SipResponse.of(500));
        }
    }

    /** Sends the last response again. A dialog calls this to retransmit a 2xx to an INVITE, or a reliable 1xx. */
    public void repeat() {
        if (lastResponse.length > 0) {
            endpoint.sender.respond(lastResponse, responseHop, source);
        }
    }

    /** Sends the responses to another hop from now on. One that the peer may have missed is sent there at once. */
    public void redirect(Hop hop) {
        if (status < 200 || (isInvite() && status < 300 && lastResponse.length > 0)) {
            endpoint.open(
                    hop,
                    link -> {
                        source = link;
                        responseHop = hop;
                        repeat();
                    },
                    cause -> LOG.debug("response not redirected: {}", cause));
        }
    }

    /** Discards the 2xx once its ACK has come. */
    public void confirmed() {
        lastResponse = NOTHING;
    }

    /** Refuses an initial INVITE that a proxy has forked to us twice (RFC 3261 8.2.2.2). */
    void requireUnmerged() {
        if (isInvite() && request().to().tag().isEmpty()) {
            String key = TransactionKey.of(request()).request();
            if (!endpoint.transactions.initialInvites.add(key)) {
                throw new BadMessageException(482, "this INVITE has arrived by another path too");
            }
            mergeKey = key;
        }
    }

    void sendTryingIfUnanswered() {
        if (isInvite() && status == 0) {
            respond(SipResponse.of(100));
        }
    }

    void onRetransmission(SipRequest copy, TransactionKey key, Link from) {
        if (!isFromSameHost(from)) {
            return;
        }
        // A NAT may have changed the port, or the peer may have opened a new connection.
        source = from;
        responseHop = Hop.back(copy.topVia(), from);
        if (status < 200) {
            jainRequest().markVia(from);
        }
        if (jain == null) {
            repeat();
        } else {
            endpoint.passToStack(copy, key, from);
        }
    }

    boolean isFromSameHost(Link other) {
        return other.remote().getAddress().equals(source.remote().getAddress());
    }

    void cancelled() {
        Runnable action = onCancel;
        // The 487 goes last, because the peer may call again as soon as it has it.
        cancelling = true;
        try {
            if (action != null) {
                action.run();
            }
        } finally {
            cancelling = false;
            respond(SipResponse.of(487));
        }
    }

    void onTimeout() {
        LOG.debug("no ACK came for a {}", status);
    }

    void onTerminated() {
        // An accepted INVITE is released later, by its timer L.
        if (jain != null) {
            release();
        }
    }

    void release() {
        endpoint.transactions.refusalBytes -= refusalBytes;
        refusalBytes = 0;
        releaseMergeKey();
    }

    private boolean isInvite() {
        return method.equals("INVITE");
    }

    private boolean reserveRefusalBytes(JainServerTransaction running) {
        // Beside the id, JAIN-SIP keeps its own copies of the branch, the sent-by and the From tag.
        refusalBytes =
                OVERHEAD + lastResponse.length + 2 * running.getTransactionId().length();
        endpoint.transactions.refusalBytes += refusalBytes;
        return endpoint.transactions.refusalBytes <= Transactions.MAX_REFUSAL_BYTES;
    }

    private void releaseMergeKey() {
        if (mergeKey != null) {
            endpoint.transactions.initialInvites.remove(mergeKey);
            mergeKey = null;
        }
    }
}
