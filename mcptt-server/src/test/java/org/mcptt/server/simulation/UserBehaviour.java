package org.mcptt.server.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The behaviour profile of a user in a call: random talking, hold, change of format, emergency upgrade, transfer and hang-up. */
final class UserBehaviour {
    private UserBehaviour() {}

    /** Returns the callee that the server named, or else the one that the caller asked for. */
    static String calleeOf(CallIntent intent, String named) {
        return named.isEmpty() ? intent.targets().get(0) : SipText.nameIn(named);
    }

    /** Schedules what a caller may do before the answer: hang up, or send speech to the server's ports. */
    static void whileWaitingForAnswer(HandsetDialog dialog) {
        SeededRandom random = dialog.random;
        if (random.chance(20)) {
            dialog.handset.after(random.delayUpTo(6000), dialog::hangUp);
        }
        if (random.chance(8)) {
            dialog.handset.after(random.delayUpTo(3000), dialog.media::sendToAllPorts);
        }
    }

    static void whileConnected(HandsetDialog dialog) {
        SeededRandom random = dialog.random;
        if (random.chance(70)) {
            dialog.media.talk();
        }
        int time = 0;
        for (int left = random.below(3); left > 0; left--) {
            time += random.delayUpTo(4000);
            inCall(dialog, time, () -> randomAction(dialog));
        }
        if (random.chance(65)) {
            inCall(dialog, time + random.below(3000), () -> {
                maybeAlsoAtPeer(dialog, HandsetDialog::hangUp);
                dialog.hangUp();
            });
        }
    }

    private static void inCall(HandsetDialog dialog, int millis, Runnable action) {
        dialog.handset.after(millis, () -> {
            if (dialog.peer != null) {
                action.run();
            }
        });
    }

    /** Sometimes makes the other party take the same action at about the same time, to provoke glare. */
    private static void maybeAlsoAtPeer(HandsetDialog dialog, Consumer<HandsetDialog> action) {
        if (dialog.random.chance(25)) {
            dialog.handset
                    .peerDialog(dialog.peer)
                    .ifPresent(other -> inCall(other, dialog.random.delayUpTo(300), () -> action.accept(other)));
        }
    }

    private static void randomAction(HandsetDialog dialog) {
        switch (dialog.random.below(15)) {
            case 0 -> dialog.reinvite(dialog.random.pick(List.of("sendonly", "inactive")), "");
            case 1 -> {
                dialog.media.openNewPorts();
                dialog.reinvite("sendrecv", "");
            }
            case 2, 3 -> {
                maybeAlsoAtPeer(dialog, other -> other.reinvite("sendrecv", MessageContent.emergency(true)));
                dialog.reinvite("sendrecv", MessageContent.emergency(true));
            }
            case 4 -> dialog.reinvite("sendrecv", MessageContent.emergency(false));
            case 5 -> dialog.handset.messages.transfer(dialog.peer, dialog.handset.randomUserExcept(dialog.peer), "");
            case 6 -> consult(dialog);
            case 7, 8 -> {
                maybeAlsoAtPeer(dialog, UserBehaviour::changeFormats);
                changeFormats(dialog);
            }
            case 9 -> {
                dialog.reinvite("sendrecv", Map.of(), "");
                inCall(dialog, 500, dialog.media::talk);
            }
            default -> {
                maybeAlsoAtPeer(dialog, other -> other.media.talk());
                dialog.media.talk();
            }
        }
    }

    private static void changeFormats(HandsetDialog dialog) {
        dialog.reinvite("sendrecv", dialog.media.formats.newOffer(), "");
        inCall(dialog, 500, dialog.media::talk);
    }

    /** Starts an announced transfer: holds the call, consults the target, and then asks for the transfer. */
    private static void consult(HandsetDialog dialog) {
        Handset handset = dialog.handset;
        String transferee = dialog.peer;
        String target = handset.randomUserExcept(transferee);
        dialog.reinvite("sendonly", "");
        handset.invite(
                handset.intentTo(target, CallIntent.Option.CONSULTING),
                success -> handset.messages.transfer(transferee, target, success.element("replaces-header-value")));
    }
}
