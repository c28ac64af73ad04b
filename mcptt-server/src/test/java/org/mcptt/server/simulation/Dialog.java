package org.mcptt.server.simulation;

/** A handset's INVITE dialog. */
abstract class Dialog {
    final Handset handset;
    final Dice dice;
    final String callId;
    final Voice voice;

    /** Whom the user talks to; null while there is no call. */
    String peer;

    String local;
    String remote;
    String target;
    boolean established;
    boolean over;

    private int sequence = 1;
    private boolean offering;

    Dialog(Handset handset, String callId) {
        this.handset = handset;
        this.dice = handset.dice;
        this.callId = callId;
        this.voice = new Voice(handset, callId);
        handset.dialogs.put(callId, this);
    }

    /** The user ends the call, in whatever state it is. */
    abstract void hangUp();

    /** The dialog ends too. */
    void shutDown() {
        hangUp();
    }

    void onRequest(Sip request) {
        if (request.method.equals("INVITE")) {
            if (offering || !established) {
                handset.sip.respond(request, 491);
            } else {
                reinvited(request);
            }
            return;
        }
        handset.sip.respond(request, 200);
        if (request.method.equals("BYE")) {
            forget();
        }
    }

    void reinvited(Sip invite) {
        accept(invite, "");
    }

    final void accept(Sip invite, String elements) {
        voice.heard(invite);
        handset.sip.respond(invite, 200, Content.sdp(voice.sdp("sendrecv"), elements), this::bye);
    }

    final void reinvite(String direction, String elements) {
        if (offering || !established || over) {
            return;
        }
        offering = true;
        handset.sip.send(next("INVITE", Content.sdp(voice.sdp(direction), elements)), response -> {
            offering &= response.status < 200;
            if (response.status == 200) {
                acknowledge(response);
            } else if (response.status == 491) {
                handset.after(dice.below(4000), () -> reinvite(direction, elements));
            } else if (response.status == 408 || response.status == 481) {
                bye();
            }
        });
    }

    final void acknowledge(Sip success) {
        handset.sip.send(handset.sip.request("ACK", target, local, remote, callId, success.sequence, Content.NONE));
    }

    final Sip next(String method, String rest) {
        return handset.sip.request(method, target, local, remote, callId, String.valueOf(++sequence), rest);
    }

    final void bye() {
        if (!over) {
            forget();
            handset.sip.send(next("BYE", Content.NONE));
        }
    }

    /** Tells nobody. */
    final void forget() {
        over = true;
        peer = null;
        handset.dialogs.remove(callId);
    }

    final void connected(String with) {
        peer = with;
        Habits.converse(this);
    }
}
