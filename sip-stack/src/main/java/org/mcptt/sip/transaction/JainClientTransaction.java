package org.mcptt.sip.transaction;

import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.SIPClientTransactionImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import javax.sip.TransactionState;
import org.jspecify.annotations.Nullable;

/** JAIN-SIP's client transaction (RFC 3261 17.1), with timer F corrected. */
final class JainClientTransaction extends SIPClientTransactionImpl {
    /** Drives an INVITE's timers A, B and D. It is ours so that {@link #remove} can cancel it. */
    private transient @Nullable SIPStackTimerTask ticks;

    JainClientTransaction(JainStack stack, MessageChannel channel) {
        super(stack, channel);
    }

    /** Ends the transaction now. JAIN-SIP would leave it in the table until the next tick of its timer. */
    void remove() {
        setState(TransactionState._TERMINATED);
        sipStack.removeTransaction(this);
        if (ticks != null) {
            sipStack.getTimer().cancel(ticks);
        }
    }

    @Override
    public void startTransactionTimer() {
        if (!isInviteTransaction()) {
            super.startTransactionTimer();
        } else if (ticks == null) {
            ticks = new TransactionTimer();
            sipStack.getTimer().scheduleWithFixedDelay(ticks, baseTimerInterval, baseTimerInterval);
        }
    }

    void stopRetransmitting() {
        disableRetransmissionTimer();
    }

    /** After the final response, an INVITE is needed only to build the ACK of a failure. */
    void discardRequestContent() {
        if (originalRequest instanceof JainRequest request) {
            request.discardContent();
        }
    }

    /** JAIN-SIP starts timer F again at the first provisional response, and RFC 3261 17.1.2.2 does not. */
    @Override
    protected void enableTimeoutTimer(int ticks) {
        if (getInternalState() != TransactionState._PROCEEDING) {
            super.enableTimeoutTimer(ticks);
        }
    }

    /** One thread uses the transaction, so it needs no lock. */
    @Override
    public boolean acquireSem() {
        return true;
    }

    @Override
    public void semRelease() {}
}
