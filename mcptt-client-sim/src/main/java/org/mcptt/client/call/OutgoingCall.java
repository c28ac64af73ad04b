package org.mcptt.client.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.access.ServiceAccess;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.dialog.OutgoingInvite;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;

/** A call that we make (TS 24.379 11.1.1.2.1.1). */
final class OutgoingCall extends Call implements OutgoingInvite.Listener {
    private static final int USER_UNKNOWN = 141;

    private final ServiceAccess access;
    private final Set<CallOption> options;
    private final Sdp offer;
    private @Nullable OutgoingInvite invite;
    private boolean rang;
    private boolean retried;

    OutgoingCall(Handset handset, int number, String callee, Set<CallOption> options) {
        super(handset, number, callee, State.CALLING);
        this.access = handset.access;
        this.options = options;
        this.offer = openMedia().firstOffer(!options.contains(CallOption.NO_FLOOR));
    }

    void start() {
        tell(Event.of(EventType.CALLING));
        send();
    }

    private void send() {
        Hop server = access.account().server();
        SipRequest request = access.request("INVITE").with(Mcptt.ACCEPT_CONTACT).with(mode());
        List<Body> parts = List.of(new ResourceList(List.of(peer)).toBody(), info().toBody());
        OutgoingInvite sent = new OutgoingInvite(
                access.endpoint(), Flow.through(server), access.localParty(), access.authorize(request), offer, parts);
        invite = sent;
        sent.send(this);
        setUp.set(Attachment.PATIENCE, () -> {
            if (sent.isHeard()) {
                setUp.set(LONGEST_SET_UP, () -> giveUp("nobody answered"));
            } else {
                giveUp("no answer from " + server);
            }
        });
    }

    private Headers mode() {
        if (options.contains(CallOption.FORCE)) {
            return Headers.of("Priv-Answer-Mode", AnswerMode.AUTOMATIC.headerValue());
        }
        if (options.contains(CallOption.AUTO)) {
            return Headers.of("Answer-Mode", AnswerMode.AUTOMATIC.headerValue());
        }
        return options.contains(CallOption.MANUAL)
                ? Headers.of("Answer-Mode", AnswerMode.MANUAL.headerValue())
                : Headers.NONE;
    }

    private McpttInfo info() {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.Element.SESSION_TYPE, "private")
                .with(McpttInfo.Element.CLIENT_ID, access.account().clientId());
        // An alert would need a location (6.2.8.3.2).
        return options.contains(CallOption.EMERGENCY)
                ? info.with(McpttInfo.Element.EMERGENCY_IND, "true").with(McpttInfo.Element.ALERT_IND, "false")
                : info;
    }

    private void giveUp(String reason) {
        requireNonNull(invite).cancel();
        end(ending("failed", reason).with("status", 408));
    }

    @Override
    void abandon() {
        requireNonNull(invite).cancel();
        end(ending("cancelled", "you hung up before the answer").with("status", 487));
    }

    @Override
    public Optional<SipRequest> challenged(SipRequest request, SipResponse challenge) {
        return access.answerChallenge(request, challenge);
    }

    @Override
    public void progress(SipResponse response) {
        if (response.status() == 180 && !rang) {
            rang = true;
            tell(Event.of(EventType.RINGING));
        }
    }

    @Override
    public void accepted(Session session, SipResponse response, Optional<Sdp> answer) {
        FloorTerms floor;
        try {
            floor = negotiation().firstAnswered(answer.orElseThrow(() -> new BadMessageException("no readable SDP")));
        } catch (BadMessageException unusable) {
            session.bye();
            end(ending("failed", "the answer has " + unusable.getMessage()));
            return;
        }
        connect(session, floor, options.contains(CallOption.EMERGENCY));
    }

    @Override
    public void failed(SipResponse response) {
        Refusal refusal = Refusal.of(response);
        Event ending = ending(response.isLocal() ? "failed" : "refused", refusal.reason())
                .with("status", refusal.status())
                .with("warning", refusal.warning());
        if (retried || !Objects.equals(refusal.warning(), USER_UNKNOWN)) {
            end(ending);
            return;
        }
        // The server has lost our binding, as it may in a restart.
        retried = true;
        setUp.cancel();
        var unused = handset.attachment().attach().whenComplete((attached, failure) -> {
            if (state == State.CALLING && failure == null) {
                send();
            } else if (state == State.CALLING) {
                end(ending);
            }
        });
    }
}
