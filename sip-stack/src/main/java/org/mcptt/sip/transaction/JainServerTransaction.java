package org.mcptt.sip.transaction;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.SIPServerTransactionImpl;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.sip.TransactionState;
import org.jspecify.annotations.Nullable;

/** JAIN-SIP's server transaction (RFC 3261 17.2), changed to match by our key and to send through its {@link ServerTransaction}. */
final class JainServerTransaction extends SIPServerTransactionImpl {
    JainServerTransaction(JainStack stack, MessageChannel channel) {
        super(stack, channel);
    }

    /** Unlike {@code sendResponse(Response)}, this does not look for Contact and Expires, which JAIN-SIP holds only as text. */
    void send(SIPResponse response) {
        try {
            sendMessage(response);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (response.isFinalResponse()) {
            // JAIN-SIP would keep an INVITE or a CANCEL, with all its parsed headers, for up to 32 s.
            originalRequest = null;
        }
    }

    /** Removes a transaction that has not started a timer. The listener is told. */
    void remove() {
        setState(TransactionState._TERMINATED);
        cleanUp();
    }

    /** JAIN-SIP would follow the Via's maddr, and resolve names on this thread. */
    @Override
    protected void sendResponse(SIPResponse response) {
        lastResponse = null;
        resendLastResponseAsBytes();
    }

    @Override
    public void resendLastResponseAsBytes() {
        ((ServerTransaction) getApplicationData()).repeat();
    }

    /** Timer G. JAIN-SIP would do nothing, because it has no copy of the response. */
    @Override
    public void fireRetransmissionTimer() {
        resendLastResponseAsBytes();
    }

    /** A message that was found by its {@link TransactionKey} needs no further comparison. */
    @Override
    public boolean isMessagePartOfTransaction(SIPMessage message) {
        return true;
    }

    /** Starts no timer for a 100, because {@link RequestAdmission} sends that at once. */
    @Override
    public void map() {
        isMapped = true;
    }

    /** Timers G and H count ticks of 500 ms. If the ticks began with the 100, timer G would fire up to 500 ms early. */
    @Override
    public void startTransactionTimer() {
        if (getInternalState() == TransactionState._COMPLETED) {
            super.startTransactionTimer();
        }
    }

    /** JAIN-SIP detects merged requests only for its own dialogs, so the id would never be used. */
    @Override
    public @Nullable String getMergeId() {
        return null;
    }

    /** One thread uses the transaction, so it needs no lock. */
    @Override
    public boolean acquireSem() {
        return true;
    }

    @Override
    public void semRelease() {}
}
