package org.mcptt.server.simulation;

import java.util.List;

/**
 * The behaviour profile of a called user, who answers, rejects, forwards or ignores the call at random. The call
 * arrives as an INVITE, or as a re-INVITE in a pre-established session.
 */
final class CalleeBehaviour {
    private final HandsetDialog dialog;
    private final Handset handset;
    private final SipText invite;
    private boolean responded;

    CalleeBehaviour(HandsetDialog dialog, SipText invite, Runnable answer) {
        this.dialog = dialog;
        this.handset = dialog.handset;
        this.invite = invite;
        SeededRandom random = dialog.random;
        boolean automatic = invite.header("Answer-Mode").equals("Auto")
                || invite.header("Priv-Answer-Mode").equals("Auto");
        if (random.chance(automatic ? 20 : 90)) {
            boolean early = invite.isInitial() && random.chance(20);
            handset.sip.respond(
                    invite,
                    early ? 183 : 180,
                    early ? MessageContent.sdp(dialog.media.answer(invite), "") : MessageContent.NONE,
                    () -> {});
        }
        if (random.chance(25)) {
            dialog.media.talk();
        }
        int choice = random.below(automatic ? 75 : 100);
        handset.after(random.delayUpTo(automatic ? 300 : 6000), () -> {
            if (responded || dialog.terminated) {
                return;
            }
            if (choice < 68) {
                responded = true;
                answer.run();
            } else if (choice < 78) {
                refuse(random.pick(List.of(404, 480, 486, 603)));
            } else if (choice < 90) {
                handset.messages.forward(SipText.nameIn(invite.element("mcptt-calling-user-id")));
                if (random.chance(70)) {
                    handset.after(
                            random.delayUpTo(300),
                            () -> refuse(480, "Warning: 399 handset \"175 call is forwarded\"\r\n"));
                }
            }
        });
    }

    /** In an announced transfer, the consulted user names the dialog that the transferred call is to replace. */
    static String answerElements(HandsetDialog dialog, SipText invite) {
        return invite.element("transfer-announced-ind").isEmpty()
                ? ""
                : MessageContent.element("replaces-header-value", dialog.callId + ";to-tag=a;from-tag=b");
    }

    void onCancel(SipText cancel) {
        boolean ours = cancel.branch.equals(invite.branch);
        handset.sip.respond(cancel, ours ? 200 : 481);
        if (ours) {
            refuse(487);
        }
    }

    void refuse(int status) {
        refuse(status, "");
    }

    private void refuse(int status, String headers) {
        if (!responded) {
            responded = true;
            handset.sip.respond(invite, status, headers + MessageContent.NONE, () -> {});
            if (invite.isInitial()) {
                dialog.forget();
            }
        }
    }
}
