package org.mcptt.sip.dialog;

import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipTimers;

/** Retransmits a session's latest 2xx to an INVITE, and recognises the requests that acknowledge it. */
final class AwaitedAck {
    private final ResponseRetransmitter retransmitter;
    private @Nullable ServerTransaction invite;
    private long sequence;
    private long rseq;

    AwaitedAck(Scheduler scheduler) {
        retransmitter = new ResponseRetransmitter(scheduler);
    }

    /** Sends the 2xx until {@link #stop} is called, or until {@code timeout} runs. */
    void start(ServerTransaction transaction, SipResponse success, Runnable timeout) {
        invite = transaction;
        sequence = transaction.request().cseq().number();
        transaction.respond(success);
        retransmitter.start(transaction, SipTimers.T2, timeout);
    }

    /** Notes the RSeq of a reliable provisional response whose PRACK may arrive after the 2xx. */
    void expectPrack(long number) {
        rseq = number;
    }

    boolean isPending() {
        return invite != null;
    }

    boolean matchesAck(SipRequest ack) {
        return isPending() && ack.cseq().number() == sequence;
    }

    boolean matchesPrack(SipRequest prack) {
        return Prack.acknowledges(prack, rseq, sequence);
    }

    void stopRetransmitting() {
        retransmitter.stop();
    }

    void stop() {
        retransmitter.stop();
        if (invite != null) {
            invite.confirmed();
            invite = null;
        }
    }
}
