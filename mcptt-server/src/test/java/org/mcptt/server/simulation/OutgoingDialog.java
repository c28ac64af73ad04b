package org.mcptt.server.simulation;

import java.util.Map;

/** A dialog in which the handset sends the initial INVITE. */
abstract class OutgoingDialog extends HandsetDialog {
    /** The formats of the initial offer. */
    final Map<Integer, SpeechFormat> offered = media.formats.newOffer();

    private SipText invite;
    private boolean provisionalReceived;
    private boolean abandoned;
    private String lastRseq = "";

    OutgoingDialog(Handset handset) {
        super(handset, handset.sip.token());
    }

    /** Handles the first final response. It is not called if the user has abandoned the call. */
    abstract void onFinalResponse(SipText response);

    final void invite(String rest) {
        invite = handset.initialRequest("INVITE", callId, rest);
        local = invite.header("From");
        handset.sip.send(invite, this::onResponse);
    }

    @Override
    final void shutDown() {
        if (established || (remote != null && random.chance(10))) {
            bye();
        } else if (!abandoned) {
            abandoned = true;
            if (provisionalReceived) {
                cancel();
            }
        }
    }

    private void cancel() {
        handset.sip.send(handset.sip.cancelOrAck("CANCEL", invite, invite.header("To")));
    }

    private void onResponse(SipText response) {
        if (response.status > 100 && response.status <= 200) {
            remote = response.header("To");
            target = response.contact();
        }
        if (response.status < 200) {
            onProvisional(response);
        } else if (response.status > 200) {
            forget();
            if (!abandoned) {
                onFinalResponse(response);
            }
        } else {
            acknowledge(response, MessageContent.NONE);
            if (!established) {
                established = true;
                media.answered(offered, response);
                if (abandoned) {
                    bye();
                } else if (!terminated) {
                    onFinalResponse(response);
                }
            }
        }
    }

    private void onProvisional(SipText response) {
        if (abandoned && !provisionalReceived) {
            cancel();
        }
        provisionalReceived = true;
        String rseq = response.header("RSeq");
        if (!rseq.isEmpty() && !rseq.equals(lastRseq)) {
            lastRseq = rseq;
            handset.sip.send(next("PRACK", "RAck: " + rseq + " 1 INVITE\r\n" + MessageContent.NONE));
        }
    }
}
