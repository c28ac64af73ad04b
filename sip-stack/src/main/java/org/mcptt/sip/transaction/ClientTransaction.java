package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.jain.ClientMachine;
import org.mcptt.sip.jain.Machines;
import org.mcptt.sip.message.CSeq;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/** A request on its way. */
public final class ClientTransaction {
    private static final byte[] NOTHING = {};

    private final SipEndpoint endpoint;
    private final String branch;
    private final String method;
    private Consumer<SipResponse> responses;
    private final Alarm alarm;
    private @Nullable SipRequest request;
    private @Nullable Link link;
    private @Nullable ClientMachine machine;
    private byte[] octets = NOTHING;
    private int status;
    private boolean cancelled;

    ClientTransaction(SipEndpoint endpoint, SipRequest request, String branch, Consumer<SipResponse> responses) {
        this.endpoint = endpoint;
        this.request = request;
        this.branch = branch;
        this.method = request.method();
        this.responses = responses;
        this.alarm = new Alarm(endpoint.scheduler());
    }

    static String newBranch() {
        return "z9hG4bK" + Tokens.next();
    }

    static String key(String branch, String method) {
        return branch + method;
    }

    /** Whether anything has come back, if only a 100. */
    public boolean isHeard() {
        return status > 0;
    }

    /**
     * Cancels an INVITE, as soon as a provisional response allows it (RFC 3261 9.1). A final response still follows, and
     * may be a 2xx.
     */
    public void cancel() {
        if (!cancelled) {
            cancelled = true;
            if (status > 0 && status < 200) {
                sendCancel();
            }
        }
    }

    void start(Hop hop) {
        endpoint.sent.put(key(branch, method), this);
        endpoint.sender.send(requireNonNull(request), branch, hop, this::launch, cause -> fail(503, cause));
    }

    private void launch(Link ready, SipRequest addressed, byte[] encoded) {
        if (cancelled) {
            fail(487, "cancelled before it was sent");
            return;
        }
        link = ready;
        request = addressed;
        octets = encoded;
        machine = endpoint.machines.client(isInvite(), ready.transport().isReliable(), new Outputs());
    }

    void received(SipResponse response) {
        int before = status;
        if (before >= 200 && isInvite() && response.isSuccess() && link != null) {
            responses.accept(response);
            return;
        }
        if (machine == null) {
            return;
        }
        if (before >= 200) {
            machine.responded(response.status());
            return;
        }
        status = response.status();
        if (!response.isProvisional()) {
            alarm.cancel();
            octets = isInvite() && status >= 300
                    ? companion("ACK", response.required("To")).encode()
                    : NOTHING;
            request = null;
        }
        machine.responded(status);
        if (isAccepted()) {
            // RFC 6026 7.2, which JAIN-SIP predates: repeated and forked answers still need their ACK.
            machine = null;
            endpoint.lingering.add(this::forget);
        }
        if (cancelled && before == 0 && response.isProvisional()) {
            sendCancel();
        }
        Consumer<SipResponse> listener = responses;
        if (status >= 200 && !isInvite()) {
            // The listener may lead to a whole call, which must not be kept while late copies are awaited.
            responses = late -> {};
        }
        listener.accept(response);
    }

    private void sendCancel() {
        SipRequest cancel = companion("CANCEL", requireNonNull(request).required("To"));
        ClientTransaction cancellation = new ClientTransaction(endpoint, cancel, branch, ignored -> {});
        endpoint.sent.put(key(branch, "CANCEL"), cancellation);
        cancellation.launch(requireNonNull(link), cancel, cancel.encode());
        alarm.set(SipTimers.PATIENCE, () -> {
            requireNonNull(machine).abandon();
            fail(408, "no final response came after CANCEL");
        });
    }

    /** The CANCEL or the ACK that follows the INVITE's own path (RFC 3261 9.1, 17.1.1.3). */
    private SipRequest companion(String companionMethod, String to) {
        SipRequest invite = requireNonNull(request);
        return SipRequest.of(
                companionMethod,
                invite.uri(),
                Headers.of("Via", invite.required("Via"), "Max-Forwards", "70")
                        .with("Route", invite.headers().lines("Route"))
                        .with(Headers.of(
                                "From", invite.required("From"),
                                "To", to,
                                "Call-ID", invite.callId(),
                                "CSeq", new CSeq(invite.cseq().number(), companionMethod).toString())));
    }

    private void fail(int localStatus, String cause) {
        forget();
        if (status < 200) {
            status = localStatus;
            responses.accept(SipResponse.local(localStatus, cause));
        }
    }

    private boolean isInvite() {
        return method.equals("INVITE");
    }

    private boolean isAccepted() {
        return isInvite() && status / 100 == 2;
    }

    private void forget() {
        alarm.cancel();
        endpoint.sent.remove(key(branch, method), this);
    }

    private final class Outputs implements Machines.Owner {
        @Override
        public void transmit() {
            if (status < 200) {
                requireNonNull(link).send(octets);
            }
        }

        @Override
        public void acknowledge() {
            requireNonNull(link).send(octets);
        }

        @Override
        public void timedOut() {
            fail(408, "no response from " + Addresses.text(requireNonNull(link).remote()));
        }

        @Override
        public void terminated() {
            if (!isAccepted()) {
                forget();
            }
        }
    }
}
