package org.mcptt.sip.transaction;

import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the ACK of a 2xx each time it is run. That ACK has no transaction (RFC 3261 13.2.2.4), so it bypasses JAIN-SIP.
 * Once it has been sent over UDP, only its octets are kept.
 */
final class Acknowledgement implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Acknowledgement.class);

    private Runnable send;

    Acknowledgement(SipEndpoint endpoint, SipRequest ack, Hop hop, @Nullable Flow flow) {
        String branch = ClientTransaction.newBranch();
        Sender sender = endpoint.sender;
        send = () -> {
            Targets targets = endpoint.selector.select(ack, hop, flow);
            if (targets == null) {
                sender.send(ack, branch, hop, this::sendOn, Acknowledgement::notSent);
            } else {
                sender.takeTurn(ack.callId(), () -> sendToNext(sender, ack, branch, targets));
            }
        };
    }

    /** An ACK has no response, so only a transport failure can lead to the next server. */
    private void sendToNext(Sender sender, SipRequest ack, String branch, Targets targets) {
        targets.next(target -> {
            if (target == null) {
                notSent("no server can be reached");
                sender.endTurn(ack.callId());
                return;
            }
            Sender.Ready ready = (link, addressed) -> {
                try {
                    sendOn(link, addressed);
                } finally {
                    sender.endTurn(ack.callId());
                }
            };
            sender.sendNow(ack, branch, target, ready, cause -> sendToNext(sender, ack, branch, targets));
        });
    }

    private void sendOn(Link link, SipRequest addressed) {
        byte[] octets = addressed.encode();
        link.send(octets);
        if (!link.transport().isReliable()) {
            send = () -> link.send(octets);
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
