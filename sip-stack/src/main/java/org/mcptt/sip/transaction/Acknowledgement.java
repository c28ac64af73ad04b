package org.mcptt.sip.transaction;

import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the ACK of a 2xx each time it is run. Once it has left by UDP, only its octets are kept. */
final class Acknowledgement implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Acknowledgement.class);

    private Runnable send;

    Acknowledgement(Sender sender, SipRequest ack, Hop hop) {
        String branch = ClientTransaction.newBranch();
        send = () -> sender.send(ack, branch, hop, this::ready, cause -> LOG.debug("ACK not sent: {}", cause));
    }

    private void ready(Link link, SipRequest addressed, byte[] octets) {
        link.send(octets);
        if (!link.transport().isReliable()) {
            send = () -> link.send(octets);
        }
    }

    @Override
    public void run() {
        send.run();
    }
}
