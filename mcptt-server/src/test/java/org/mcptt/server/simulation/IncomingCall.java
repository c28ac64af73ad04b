package org.mcptt.server.simulation;

/** An on-demand call that the handset receives as an INVITE. */
final class IncomingCall extends HandsetDialog {
    private final CalleeBehaviour callee;

    IncomingCall(Handset handset, SipText invite) {
        super(handset, invite.callId);
        local = invite.header("To") + ";tag=" + handset.name;
        remote = invite.header("From");
        target = invite.contact();
        media.readSdp(invite);
        media.floorControl &= random.chance(93);
        media.formats.answersWithOwnTypes = random.chance(30);
        callee = new CalleeBehaviour(this, invite, () -> answer(invite));
    }

    private void answer(SipText invite) {
        established = true;
        accept(invite, CalleeBehaviour.answerElements(this, invite));
        HandsetDialog replaced = handset.replacedBy(invite);
        if (replaced != null) {
            replaced.shutDown();
        }
        onConnected(SipText.nameIn(invite.element("mcptt-calling-user-id")));
    }

    @Override
    void onRequest(SipText request) {
        if (request.method.equals("CANCEL")) {
            callee.onCancel(request);
        } else {
            super.onRequest(request);
        }
    }

    @Override
    void hangUp() {
        if (established) {
            bye();
        } else {
            callee.refuse(486);
        }
    }
}
