package org.mcptt.sip.dialog;

import java.util.function.Consumer;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ClientTransaction;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Flow;

/** Holds the current state of one dialog on our side. It numbers outgoing requests and validates incoming ones. */
final class DialogContext {
    final SipEndpoint endpoint;
    final LocalParty local;

    private Dialog dialog;

    /** Runs whenever a CSeq number or the remote target changes. */
    Runnable changed = () -> {};

    DialogContext(SipEndpoint endpoint, Dialog dialog, LocalParty local) {
        this.endpoint = endpoint;
        this.dialog = dialog;
        this.local = local;
    }

    /** Takes over a dialog from another process. */
    static DialogContext resuming(SipEndpoint endpoint, Dialog dialog, LocalParty local) {
        endpoint.adopt(dialog.callId());
        return new DialogContext(endpoint, dialog.takenOver(), local);
    }

    Dialog dialog() {
        return dialog;
    }

    void register(DialogHandler handler) {
        endpoint.enter(dialog.callId(), dialog.localTag(), handler);
    }

    void unregister(DialogHandler handler) {
        endpoint.leave(dialog.callId(), dialog.localTag(), handler);
    }

    SipRequest next(String method) {
        update(dialog.withSequences(dialog.localSequence() + 1, dialog.remoteSequence()));
        return dialog.request(method, dialog.localSequence());
    }

    ClientTransaction send(SipRequest request, Consumer<SipResponse> responses) {
        return endpoint.send(request, dialog.nextHop(), responses);
    }

    /** Sends the ACK for a 2xx, and returns a task that retransmits it. */
    Runnable acknowledge(long sequence) {
        return endpoint.acknowledge(dialog.request("ACK", sequence), dialog.nextHop());
    }

    /**
     * Checks the From tag and CSeq of an incoming request (RFC 3261 12.2.2). A BYE is accepted even out of order,
     * because its sender has left the session anyway.
     */
    void validate(SipRequest request) {
        if (!request.from().tag().equals(dialog.remoteTag())) {
            throw new BadMessageException(481, "the From tag is not this dialog's");
        }
        long number = request.cseq().number();
        if (number <= dialog.remoteSequence() && !request.method().equals("BYE")) {
            throw new BadMessageException(500, "CSeq is out of order", Headers.of("Retry-After", "1"));
        }
        update(dialog.withSequences(dialog.localSequence(), Math.max(number, dialog.remoteSequence())));
    }

    void retarget(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        update(dialog.retargeted(request, Flow.back(request, transaction.source())));
    }

    void retarget(SipResponse response) {
        update(dialog.retargeted(response, dialog.flow()));
    }

    private void update(Dialog next) {
        dialog = next;
        changed.run();
    }
}
