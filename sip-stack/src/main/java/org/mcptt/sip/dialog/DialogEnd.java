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

/** Our end of one dialog: numbers the requests that leave and checks those that arrive. */
final class DialogEnd {
    final SipEndpoint endpoint;
    final LocalParty local;

    private Dialog dialog;

    /** Told of each request that leaves or arrives, and of each new target. */
    Runnable changed = () -> {};

    DialogEnd(SipEndpoint endpoint, Dialog dialog, LocalParty local) {
        this.endpoint = endpoint;
        this.dialog = dialog;
        this.local = local;
    }

    /** In place of another process. */
    static DialogEnd resuming(SipEndpoint endpoint, Dialog dialog, LocalParty local) {
        endpoint.adopt(dialog.callId());
        return new DialogEnd(endpoint, dialog.takenOver(), local);
    }

    Dialog dialog() {
        return dialog;
    }

    void enter(DialogHandler handler) {
        endpoint.enter(dialog.callId(), dialog.localTag(), handler);
    }

    void leave(DialogHandler handler) {
        endpoint.leave(dialog.callId(), dialog.localTag(), handler);
    }

    SipRequest next(String method) {
        become(dialog.withSequences(dialog.localSequence() + 1, dialog.remoteSequence()));
        return dialog.request(method, dialog.localSequence());
    }

    ClientTransaction send(SipRequest request, Consumer<SipResponse> responses) {
        return endpoint.send(request, dialog.nextHop(), responses);
    }

    /** Returns the way to send the ACK again. */
    Runnable acknowledge(long sequence) {
        return endpoint.acknowledge(dialog.request("ACK", sequence), dialog.nextHop());
    }

    /** RFC 3261 12.2.2. A BYE is never out of order: whatever overtook it, its sender has gone. */
    void admit(SipRequest request) {
        if (!request.from().tag().equals(dialog.remoteTag())) {
            throw new BadMessageException(481, "the From tag is not this dialog's");
        }
        long number = request.cseq().number();
        if (number <= dialog.remoteSequence() && !request.method().equals("BYE")) {
            throw new BadMessageException(500, "CSeq is out of order", Headers.of("Retry-After", "1"));
        }
        become(dialog.withSequences(dialog.localSequence(), Math.max(number, dialog.remoteSequence())));
    }

    void retarget(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        become(dialog.retargeted(request, Flow.back(request, transaction.source())));
    }

    void retarget(SipResponse response) {
        become(dialog.retargeted(response, dialog.flow()));
    }

    private void become(Dialog next) {
        dialog = next;
        changed.run();
    }
}
