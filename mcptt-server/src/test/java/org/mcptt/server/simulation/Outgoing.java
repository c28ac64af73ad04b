package org.mcptt.server.simulation;

/** A dialog that the handset begins. */
abstract class Outgoing extends Dialog {
    private Sip invite;
    private boolean heard;
    private boolean givenUp;
    private String lastRseq = "";

    Outgoing(Handset handset) {
        super(handset, handset.sip.token());
    }

    /** The first final response, unless the user has given up. */
    abstract void answered(Sip response);

    final void invite(String rest) {
        invite = handset.initial("INVITE", callId, rest);
        local = invite.header("From");
        handset.sip.send(invite, this::onResponse);
    }

    @Override
    final void shutDown() {
        if (established || (remote != null && dice.chance(10))) {
            bye();
        } else if (!givenUp) {
            givenUp = true;
            if (heard) {
                cancel();
            }
        }
    }

    private void cancel() {
        handset.sip.send(handset.sip.companion("CANCEL", invite, invite.header("To")));
    }

    private void onResponse(Sip response) {
        if (response.status > 100 && response.status <= 200) {
            remote = response.header("To");
            target = response.contact();
        }
        if (response.status < 200) {
            progress(response);
        } else if (response.status > 200) {
            forget();
            if (!givenUp) {
                answered(response);
            }
        } else {
            acknowledge(response);
            if (!established) {
                established = true;
                voice.heard(response);
                if (givenUp) {
                    bye();
                } else if (!over) {
                    answered(response);
                }
            }
        }
    }

    private void progress(Sip response) {
        if (givenUp && !heard) {
            cancel();
        }
        heard = true;
        String rseq = response.header("RSeq");
        if (!rseq.isEmpty() && !rseq.equals(lastRseq)) {
            lastRseq = rseq;
            handset.sip.send(next("PRACK", "RAck: " + rseq + " 1 INVITE\r\n" + Content.NONE));
        }
    }
}
