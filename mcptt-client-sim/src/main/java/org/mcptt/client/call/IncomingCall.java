package org.mcptt.client.call;

import java.util.List;
import java.util.Optional;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.ServerTransaction;

/** A call that we get (TS 24.379 11.1.1.2.1.2, 6.2.3). */
public final class IncomingCall extends Call {
    private static final int DECLINED = 110;

    private final IncomingInvite invite;
    private final Sdp offer;
    private final boolean emergency;

    /** Throws {@link BadMessageException} if the call cannot be taken. */
    IncomingCall(Handset handset, int number, ServerTransaction transaction) {
        super(handset, number, callerOf(transaction.request()), State.RINGING);
        Bodies bodies = Bodies.of(transaction.request());
        this.offer = bodies.sdp().orElseThrow(() -> new BadMessageException(488, "the INVITE has no SDP offer"));
        Negotiation.commonFormats(offer, handset.equipment.codecs());
        this.emergency = bodies.mcpttInfo().isSet(McpttInfo.Element.EMERGENCY_IND);
        this.invite = new IncomingInvite(transaction, handset.access.localParty());
    }

    static String callerOf(SipRequest invite) {
        return Bodies.of(invite)
                .mcpttInfo()
                .get(McpttInfo.Element.CALLING_USER_ID)
                .orElse(invite.from().uri().text());
    }

    void start(AnswerMode setting) {
        Optional<AnswerMode> privileged = AnswerMode.of(invite.request(), "Priv-Answer-Mode");
        AnswerMode mode = privileged
                .or(() -> AnswerMode.of(invite.request(), "Answer-Mode"))
                .orElse(setting);
        boolean forced = privileged.isPresent() && mode == AnswerMode.AUTOMATIC;
        invite.onWithdrawn(() -> end(ending("cancelled", "the call was withdrawn before you answered")
                .with("status", 487)));
        tell(Event.of(EventType.INCOMING)
                .with("mode", forced ? "forced" : mode.settingValue())
                .with("floor", offer.floorControl().isPresent())
                .with("emergency", emergency ? true : null));
        if (mode == AnswerMode.AUTOMATIC) {
            accept();
        } else {
            invite.progress(SipResponse.of(180));
            setUp.set(LONGEST_SET_UP, () -> {
                invite.reject(SipResponse.of(480));
                end(ending("failed", "the call rang for too long").with("status", 480));
            });
            tell(Event.of(EventType.RINGING));
        }
    }

    public void accept() {
        try {
            openMedia();
        } catch (ClientException noPorts) {
            invite.reject(SipResponse.of(500));
            end(ending("failed", noPorts.getMessage()).with("status", 500));
            return;
        }
        FloorTerms floor = negotiation().firstOffered(offer);
        connect(invite.accept(Headers.NONE, negotiation().answer(), List.of(), this), floor, emergency);
    }

    /** Without a reason, the caller cannot tell this from an absent user. */
    public void reject(boolean withReason) {
        SipResponse refusal = SipResponse.of(480);
        invite.reject(
                withReason
                        ? refusal.withWarning(
                                handset.access.endpoint().agent(), DECLINED + " user declined the call invitation")
                        : refusal);
        end(ending("rejected", "you rejected the call")
                .with("status", 480)
                .with("warning", withReason ? DECLINED : null));
    }

    /** Stops the ringing here. The caller is told nothing. */
    public void ignore() {
        state = State.IGNORED;
        tell(Event.of(EventType.IGNORED));
    }

    @Override
    void abandon() {
        reject(state != State.IGNORED);
    }
}
