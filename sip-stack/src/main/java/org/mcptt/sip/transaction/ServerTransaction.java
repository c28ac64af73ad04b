package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.mcptt.sip.jain.Machines;
import org.mcptt.sip.jain.ServerMachine;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Via;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request being served. Repeats of it are absorbed or answered again. */
public final class ServerTransaction {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTransaction.class);
    private static final byte[] NOTHING = {};

    /** For each thread, in bytes: some thousands of usual refusals. */
    static final int MOST_HELD_BY_REFUSALS = 8 << 20;

    private static final int OVERHEAD = 1500;

    /** More than RFC 3261 17.2.3 asks for, so that it also serves peers whose branches are not unique. */
    record Key(String request, String path) {
        static Key of(SipRequest request, String method) {
            Via via = request.topVia();
            // No header holds a line break.
            return new Key(
                    method + "\n" + request.cseq().number() + "\n" + request.callId() + "\n"
                            + request.from().tag(),
                    via.branch() + " " + via.host() + " " + via.port());
        }

        /** Small, however long the headers were. */
        long fingerprint() {
            return (long) request.hashCode() << Integer.SIZE | Integer.toUnsignedLong(path.hashCode());
        }

        String method() {
            return request.substring(0, request.indexOf('\n'));
        }
    }

    private final SipEndpoint endpoint;
    private final Key key;
    private final String localTag;

    /** Only for a failed INVITE, whose response is repeated until its ACK. All other states just answer copies. */
    private @Nullable ServerMachine machine;

    private Link source;
    private Hop back;
    private @Nullable SipRequest request;
    private @Nullable Runnable onCancel;
    private byte[] latest = NOTHING;
    private int status;
    private int held;
    private boolean invitation;
    private boolean cancelling;

    ServerTransaction(SipEndpoint endpoint, Key key, SipRequest request, Link source, String localTag) {
        this.endpoint = endpoint;
        this.key = key;
        this.request = request;
        this.source = source;
        this.localTag = localTag;
        this.back = Hop.back(request.topVia(), source);

        endpoint.served.put(key, this);
    }

    /** The request, which is let go with the final response. */
    public SipRequest request() {
        return requireNonNull(request, "the request has been answered");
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

    /** What to do if a CANCEL comes before the final response. The request counts as answered, and gets its 487 afterwards. */
    public void onCancel(Runnable action) {
        onCancel = action;
    }

    /** Does nothing after a final response. */
    public void respond(SipResponse response) {
        if (isAnswered()) {
            return;
        }
        latest = Responses.to(request(), source, localTag, response).encode();
        boolean first = status == 0;
        status = response.status();
        if (isAnswered()) {
            request = null;
            onCancel = null;
        }
        if (first && status >= 300 && !findsRoom()) {
            // Anyone can be refused, and so a flood is answered without state (RFC 3261 8.2.7, 26.3.2.4).
            repeat();
            forget();
            return;
        }
        if (isInvite() && status >= 300) {
            forgetInvitation();
            machine = endpoint.machines.server(source.transport().isReliable(), new Outputs());
            machine.respond(status);
            return;
        }
        repeat();
        if (isAnswered() && (isInvite() || !source.transport().isReliable())) {
            // Timer J, and timer L of RFC 6026 7.1: a late copy of the INVITE must not start a second call.
            endpoint.lingering.add(this::forget);
        } else if (isAnswered()) {
            forget();
        }
    }

    /** Runs a step of serving the request, and answers for it if it throws. */
    public void attempt(Runnable step) {
        try {
            step.run();
        } catch (BadMessageException fault) {
            endpoint.dropped.add(fault.status() == 400 ? 1 : 0);
            respond(fault.toResponse(endpoint.agent()));
        } catch (RuntimeException bug) {
            LOG.error("internal error while serving {}", key.method(), bug);
            respond(SipResponse.of(500));
        }
    }

    /** Sends the latest response again: a 2xx to an INVITE and a reliable 1xx are for the dialog to repeat. */
    public void repeat() {
        if (latest.length > 0) {
            endpoint.sender.respond(latest, back, source);
        }
    }

    /** The 2xx has been acknowledged, and need not be kept. */
    public void confirmed() {
        latest = NOTHING;
    }

    void requireUnmerged() {
        if (isInvite() && request().to().tag().isEmpty()) {
            invitation = endpoint.invitations.add(key.request());
            if (!invitation) {
                throw new BadMessageException(482, "this INVITE has arrived by another path too");
            }
        }
    }

    void sendTryingIfSilent() {
        if (isInvite() && status == 0) {
            respond(SipResponse.of(100));
        }
    }

    void requestRepeated(SipRequest copy, Link from) {
        if (!from.remote().getAddress().equals(source.remote().getAddress())) {
            return;
        }
        // A NAT may have moved the port, or the peer may have connected anew.
        source = from;
        back = Hop.back(copy.topVia(), from);
        if (machine == null) {
            repeat();
        } else {
            machine.requestRepeated();
        }
    }

    boolean absorbsAck() {
        if (machine != null) {
            machine.acknowledged();
        }
        return machine != null;
    }

    void cancelled() {
        Runnable action = onCancel;
        // The 487 goes last, since the peer may call again as soon as it has it.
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

    private boolean isInvite() {
        return key.request().startsWith("INVITE\n");
    }

    private boolean findsRoom() {
        held = OVERHEAD + latest.length + key.request().length() + key.path().length();
        endpoint.heldByRefusals += held;
        return endpoint.heldByRefusals <= MOST_HELD_BY_REFUSALS;
    }

    private void forget() {
        endpoint.heldByRefusals -= held;
        held = 0;
        endpoint.served.remove(key, this);
        forgetInvitation();
    }

    private void forgetInvitation() {
        if (invitation) {
            endpoint.invitations.remove(key.request());
            invitation = false;
        }
    }

    private final class Outputs implements Machines.Owner {
        @Override
        public void transmit() {
            repeat();
        }

        @Override
        public void timedOut() {
            LOG.debug("no ACK came for a {}", status);
        }

        @Override
        public void terminated() {
            forget();
        }
    }
}
