package org.mcptt.client.offnetwork;

import org.mcptt.client.access.Refusal;
import org.mcptt.client.call.Call;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.offnetwork.control.CallListener.Ending;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;

/**
 * Maps the ways in which an off-network call can end to the SIP status codes of the on-network equivalents. MONP has no
 * status codes, and this lets one script work in both modes.
 */
final class DirectCallEndCauses {
    private DirectCallEndCauses() {}

    static Refusal refusal(Reason reason) {
        return switch (reason) {
            case REJECT -> new Refusal(480, 110, "user declined the call invitation");
            case BUSY -> new Refusal(486, null, "the user is busy");
            case MEDIA_FAILURE -> new Refusal(488, null, "no codec in common");
            case E2E_SECURITY_CONTEXT_FAILURE -> new Refusal(488, null, "the user needs end-to-end security");
            case FAILED -> new Refusal(480, null, "no answer, or not available");
        };
    }

    static Event refused(Refusal refusal) {
        return refusal.describe(Event.of(EventType.ENDED)).with("cause", "refused");
    }

    static Event unreachable(String reason) {
        return Call.ending("unreachable", reason).with("status", 404);
    }

    static Event of(Ending ending, String address) {
        return switch (ending) {
            case UNREACHABLE -> unreachable("no answer from " + address);
            case NO_ANSWER -> refused(refusal(Reason.FAILED));
            case RANG_OUT ->
                Call.ending("cancelled", "you did not answer in time").with("status", 487);
            case WITHDRAWN ->
                Call.ending("cancelled", "the call was withdrawn before you answered")
                        .with("status", 487);
            case UNCONFIRMED -> Call.ending("failed", "our answer was never acknowledged");
            case RELEASED -> Call.ending("remote-hangup", "the other side hung up");
            case TOO_LONG -> Call.ending("max-duration", "the call reached its maximum duration");
            case BAD_ANSWER ->
                Call.ending("failed", "the answer has no codec in common, or no floor control")
                        .with("status", 488);
            case CHANGE_UNANSWERED -> Call.ending("failed", "the other side no longer answers");
        };
    }
}
