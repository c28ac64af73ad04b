package org.mcptt.server.simulation;

/** A call that comes by INVITE. */
final class TakenCall extends Dialog {
    private final Ringing ringing;

    TakenCall(Handset handset, Sip invite) {
        super(handset, invite.callId);
        local = invite.header("To") + ";tag=" + handset.name;
        remote = invite.header("From");
        target = invite.contact();
        voice.heard(invite);
        voice.floorControl &= dice.chance(93);
        ringing = new Ringing(this, invite, () -> answer(invite));
    }

    private void answer(Sip invite) {
        established = true;
        accept(invite, Ringing.answerElements(this, invite));
        Dialog replaced = handset.replacedBy(invite);
        if (replaced != null) {
            replaced.shutDown();
        }
        connected(Sip.nameIn(invite.element("mcptt-calling-user-id")));
    }

    @Override
    void onRequest(Sip request) {
        if (request.method.equals("CANCEL")) {
            ringing.cancelled(request);
        } else {
            super.onRequest(request);
        }
    }

    @Override
    void hangUp() {
        if (established) {
            bye();
        } else {
            ringing.refuse(486);
        }
    }
}
