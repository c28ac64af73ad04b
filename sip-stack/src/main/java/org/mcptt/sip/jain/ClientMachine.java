package org.mcptt.sip.jain;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPClientTransactionImpl;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.sip.TransactionState;

/** RFC 3261 17.1. */
public final class ClientMachine {
    private final Machines machines;
    private final SIPRequest request;
    private final Transaction transaction;

    ClientMachine(Machines machines, SIPRequest request, OwnerChannel channel) {
        this.machines = machines;
        this.request = request;
        this.transaction = new Transaction(machines, channel);
        try {
            transaction.sendMessage(request);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void responded(int status) {
        transaction.processResponse(machines.response(request, status), transaction.getMessageChannel(), null);
    }

    /** Ends an INVITE that would otherwise wait for its final response for ever. */
    public void abandon() {
        transaction.setState(TransactionState._TERMINATED);
    }

    private static final class Transaction extends SIPClientTransactionImpl {
        Transaction(Machines machines, OwnerChannel channel) {
            super(machines.stack, channel);
        }

        /** JAIN-SIP starts timer F again at the first provisional response, and RFC 3261 17.1.2.2 does not. */
        @Override
        protected void enableTimeoutTimer(int ticks) {
            if (getInternalState() != TransactionState._PROCEEDING) {
                super.enableTimeoutTimer(ticks);
            }
        }

        /** Nothing shares the transaction, so nothing took the semaphore. */
        @Override
        public void semRelease() {}
    }
}
