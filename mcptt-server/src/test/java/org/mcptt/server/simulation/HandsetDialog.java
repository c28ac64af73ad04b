package org.mcptt.server.simulation;

import java.util.Map;

/** An INVITE dialog of a simulated handset, with its re-INVITEs and its BYE. */
abstract class HandsetDialog {
    final Handset handset;
    final SeededRandom random;
    final String callId;
    final HandsetMedia media;

    /** The other user in the call, or null while there is no call. */
    String peer;

    String local;
    String remote;
    String target;
    boolean established;
    boolean terminated;

    private int sequence = 1;
    private boolean offering;

    HandsetDialog(Handset handset, String callId) {
        this.handset = handset;
        this.random = handset.random;
        this.callId = callId;
        this.media = new HandsetMedia(handset, callId);
        handset.dialogs.put(callId, this);
    }

    /** Ends the call, whatever its state. */
    abstract void hangUp();

    /** Ends the call and also the dialog, even if that is a pre-established session. */
    void shutDown() {
        hangUp();
    }

    void onRequest(SipText request) {
        if (request.method.equals("INVITE")) {
            if (offering || !established) {
                handset.sip.respond(request, 491);
            } else {
                onReinvite(request);
            }
            return;
        }
        handset.sip.respond(request, 200);
        if (request.method.equals("BYE")) {
            forget();
        }
    }

    void onReinvite(SipText invite) {
        if (random.chance(8)) {
            handset.sip.respond(invite, 488);
        } else {
            accept(invite, "");
        }
    }

    final void accept(SipText invite, String elements) {
        handset.sip.respond(invite, 200, MessageContent.sdp(media.answer(invite), elements), this::bye);
    }

    final void reinvite(String direction, String elements) {
        reinvite(direction, media.formats.offer(), elements);
    }

    /** Sends a re-INVITE. If there are no formats, it has no offer, and the ACK has the answer to the server's. */
    final void reinvite(String direction, Map<Integer, SpeechFormat> formats, String elements) {
        if (!offering && established && !terminated) {
            offering = true;
            new Reinvite(direction, formats, elements);
        }
    }

    final void acknowledge(SipText success, String content) {
        handset.sip.send(handset.sip.request("ACK", target, local, remote, callId, success.sequence, content));
    }

    final SipText next(String method, String rest) {
        return handset.sip.request(method, target, local, remote, callId, String.valueOf(++sequence), rest);
    }

    final void bye() {
        if (!terminated) {
            forget();
            handset.sip.send(next("BYE", MessageContent.NONE));
        }
    }

    /** Drops the dialog without sending anything. */
    final void forget() {
        terminated = true;
        peer = null;
        handset.dialogs.remove(callId);
    }

    final void onConnected(String with) {
        peer = with;
        UserBehaviour.whileConnected(this);
    }

    /** One re-INVITE of the handset. It is retried after glare, and sometimes cancelled if it takes a while. */
    private final class Reinvite {
        private final Map<Integer, SpeechFormat> formats;
        private final SipText request;
        private final Runnable retry;
        private boolean cancels = random.chance(15);
        private String ack;

        Reinvite(String direction, Map<Integer, SpeechFormat> formats, String elements) {
            this.formats = formats;
            this.retry = () -> reinvite(direction, formats, elements);
            this.request = next(
                    "INVITE",
                    formats.isEmpty()
                            ? MessageContent.NONE
                            : MessageContent.sdp(media.sdp(direction, formats), elements));
            handset.sip.send(request, this::onResponse);
        }

        private void onResponse(SipText response) {
            if (ack == null && response.status >= 200) {
                offering = false;
            }
            if (response.status == 200) {
                ack = ack == null ? agree(response) : ack;
                acknowledge(response, ack);
            } else if (response.status == 491) {
                handset.after(random.below(4000), retry);
            } else if (response.status == 408 || response.status == 481) {
                bye();
            } else if (response.status < 200 && cancels) {
                cancels = false;
                handset.sip.send(handset.sip.cancelOrAck("CANCEL", request, remote));
            }
        }

        /** Completes the exchange, and returns the content of the ACK. */
        private String agree(SipText success) {
            if (formats.isEmpty()) {
                return MessageContent.sdp(media.answer(success), "");
            }
            media.answered(formats, success);
            return MessageContent.NONE;
        }
    }
}
