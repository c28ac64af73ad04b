package org.mcptt.server.simulation;

import java.util.List;

/** What a handset and its user do about an invitation, be it an INVITE or a re-INVITE in a session. */
final class Ringing {
    private final Dialog dialog;
    private final Handset handset;
    private final Sip invite;
    private boolean settled;

    Ringing(Dialog dialog, Sip invite, Runnable answer) {
        this.dialog = dialog;
        this.handset = dialog.handset;
        this.invite = invite;
        Dice dice = dialog.dice;
        boolean automatic = invite.header("Answer-Mode").equals("Auto")
                || invite.header("Priv-Answer-Mode").equals("Auto");
        if (dice.chance(automatic ? 20 : 90)) {
            boolean early = invite.isInitial() && dice.chance(20);
            handset.sip.respond(
                    invite,
                    early ? 183 : 180,
                    early ? Content.sdp(dialog.voice.sdp("sendrecv"), "") : Content.NONE,
                    () -> {});
        }
        if (dice.chance(25)) {
            dialog.voice.talk();
        }
        int choice = dice.below(automatic ? 75 : 100);
        handset.after(dice.pause(automatic ? 300 : 6000), () -> {
            if (settled || dialog.over) {
                return;
            }
            if (choice < 68) {
                settled = true;
                answer.run();
            } else if (choice < 78) {
                refuse(dice.pick(List.of(404, 480, 486, 603)));
            } else if (choice < 90) {
                handset.messages.forward(Sip.nameIn(invite.element("mcptt-calling-user-id")));
                if (dice.chance(70)) {
                    handset.after(
                            dice.pause(300), () -> refuse(480, "Warning: 399 handset \"175 call is forwarded\"\r\n"));
                }
            }
        });
    }

    /** A consulted user says which dialog the transferred call is to replace. */
    static String answerElements(Dialog dialog, Sip invite) {
        return invite.element("transfer-announced-ind").isEmpty()
                ? ""
                : Content.element("replaces-header-value", dialog.callId + ";to-tag=a;from-tag=b");
    }

    void cancelled(Sip cancel) {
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
        if (!settled) {
            settled = true;
            handset.sip.respond(invite, status, headers + Content.NONE, () -> {});
            if (invite.isInitial()) {
                dialog.forget();
            }
        }
    }
}
