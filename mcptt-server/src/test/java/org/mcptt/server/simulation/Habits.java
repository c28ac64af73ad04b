package org.mcptt.server.simulation;

import java.util.List;
import java.util.function.Consumer;

/** What users do in a call. */
final class Habits {
    private Habits() {}

    /** The callee, as far as the caller can tell. */
    static String peerIn(Order order, String named) {
        return named.isEmpty() ? order.targets().get(0) : Sip.nameIn(named);
    }

    /** While the caller waits for an answer. */
    static void await(Dialog dialog) {
        Dice dice = dialog.dice;
        if (dice.chance(20)) {
            dialog.handset.after(dice.pause(6000), dialog::hangUp);
        }
        if (dice.chance(8)) {
            dialog.handset.after(dice.pause(3000), dialog.voice::stray);
        }
    }

    static void converse(Dialog dialog) {
        Dice dice = dialog.dice;
        if (dice.chance(70)) {
            dialog.voice.talk();
        }
        int time = 0;
        for (int left = dice.below(3); left > 0; left--) {
            time += dice.pause(4000);
            inCall(dialog, time, () -> act(dialog));
        }
        if (dice.chance(65)) {
            inCall(dialog, time + dice.below(3000), () -> {
                together(dialog, Dialog::hangUp);
                dialog.hangUp();
            });
        }
    }

    private static void inCall(Dialog dialog, int millis, Runnable action) {
        dialog.handset.after(millis, () -> {
            if (dialog.peer != null) {
                action.run();
            }
        });
    }

    /** Now and then the other party does it at about the same time. */
    private static void together(Dialog dialog, Consumer<Dialog> action) {
        if (dialog.dice.chance(25)) {
            dialog.handset
                    .farEnd(dialog.peer)
                    .ifPresent(other -> inCall(other, dialog.dice.pause(300), () -> action.accept(other)));
        }
    }

    private static void act(Dialog dialog) {
        switch (dialog.dice.below(12)) {
            case 0 -> dialog.reinvite(dialog.dice.pick(List.of("sendonly", "inactive")), "");
            case 1 -> {
                dialog.voice.move();
                dialog.reinvite("sendrecv", "");
            }
            case 2, 3 -> {
                together(dialog, other -> other.reinvite("sendrecv", Content.emergency(true)));
                dialog.reinvite("sendrecv", Content.emergency(true));
            }
            case 4 -> dialog.reinvite("sendrecv", Content.emergency(false));
            case 5 -> dialog.handset.messages.transfer(dialog.peer, dialog.handset.anyoneBut(dialog.peer), "");
            case 6 -> consult(dialog);
            default -> {
                together(dialog, other -> other.voice.talk());
                dialog.voice.talk();
            }
        }
    }

    /** An announced transfer. */
    private static void consult(Dialog dialog) {
        Handset handset = dialog.handset;
        String transferee = dialog.peer;
        String target = handset.anyoneBut(transferee);
        dialog.reinvite("sendonly", "");
        handset.invite(
                handset.order(target, Order.Option.CONSULTING),
                success -> handset.messages.transfer(transferee, target, success.element("replaces-header-value")));
    }
}
