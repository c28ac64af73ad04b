package org.mcptt.sip.jain;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransactionImpl;
import java.io.IOException;
import java.io.UncheckedIOException;

/** RFC 3261 17.2. */
public final class ServerMachine {
    private final Machines machines;
    private final SIPRequest request;
    private final Transaction transaction;

    ServerMachine(Machines machines, SIPRequest request, OwnerChannel channel) {
        this.machines = machines;
        this.request = request;
        this.transaction = new Transaction(machines, channel);
        transaction.processRequest(request, channel);
    }

    public void requestRepeated() {
        transaction.processRequest(request, transaction.getMessageChannel());
    }

    public void acknowledged() {
        transaction.processRequest(machines.ack, transaction.getMessageChannel());
    }

    public void respond(int status) {
        try {
            transaction.sendMessage(machines.response(request, status));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class Transaction extends SIPServerTransactionImpl {
        private final transient Machines.Owner owner;

        Transaction(Machines machines, OwnerChannel channel) {
            super(machines.stack, channel);
            owner = channel.owner;
        }

        @Override
        protected void sendResponse(SIPResponse response) {
            owner.transmit();
        }

        @Override
        public void resendLastResponseAsBytes() {
            owner.transmit();
        }

        /** Nothing shares the transaction, so nothing took the semaphore. */
        @Override
        public void semRelease() {}
    }
}
