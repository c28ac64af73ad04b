package org.mcptt.sip.transaction;

import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the ACK of a 2xx each time it is run. That ACK has no transaction (RFC 3261 13.2.2.4), so JAIN-SIP only encodes it.
 * Once it has been sent over UDP, only its octets are kept.
 */
final class Acknowledgement implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Acknowledgement.class);

    private Runnable send;

    Acknowledgement(Sender sender, SipRequest ack, Hop hop) {
        String branch = ClientTransaction.newBranch();
        send = () -> sender.send(ack, branch, hop, this::sendOn, Acknowledgement::notSent);
    }

    private void sendOn(Link link, SipRequest addressed) {
        try {
            byte[] octets = LinkChannel.encode(JainRequest.toSend(addressed, ""));
            link.send(octets);
            if (!link.transport().isReliable()) {
                send = () -> link.send(octets);
            }
        } catch (BadMessageException unusable) {
            notSent(String.valueOf(unusable.getMessage()));
        }
    }

    private static void notSent(String cause) {
        LOG.debug("ACK not sent: {}", cause);
    }

    @Override
    public void run() {
        send.run();
    }
}
