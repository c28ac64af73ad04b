package org.mcptt.server.simulation;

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
        accept(invite, "");
    }

    final void accept(SipText invite, String elements) {
        media.readSdp(invite);
        handset.sip.respond(invite, 200, MessageContent.sdp(media.sdp("sendrecv"), elements), this::bye);
    }

    final void reinvite(String direction, String elements) {
        if (offering || !established || terminated) {
            return;
        }
        offering = true;
        handset.sip.send(next("INVITE", MessageContent.sdp(media.sdp(direction), elements)), response -> {
            offering &= response.status < 200;
            if (response.status == 200) {
                acknowledge(response);
            } else if (response.status == 491) {
                handset.after(random.below(4000), () -> reinvite(direction, elements));
            } else if (response.status == 408 || response.status == 481) {
                bye();
            }
        });
    }

    final void acknowledge(SipText success) {
        handset.sip.send(
                handset.sip.request("ACK", target, local, remote, callId, success.sequence, MessageContent.NONE));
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
}
