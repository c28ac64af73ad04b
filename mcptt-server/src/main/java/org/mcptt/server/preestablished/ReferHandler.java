package org.mcptt.server.preestablished;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.leg.Line;
import org.mcptt.server.media.SessionTerms;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.sip.Entrance;
import org.mcptt.server.sip.Senders;
import org.mcptt.server.sip.Serving;
import org.mcptt.server.sip.Switchboard;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.Referral;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.ServerTransaction;

/** The REFER, outside any dialog, that places a call over a session or leaves one (TS 24.379 11.1.1.3.1.2, 11.1.3.2.1.2). */
public record ReferHandler(Trust trust, Senders senders, Sessions sessions, Switchboard switchboard)
        implements Consumer<ServerTransaction> {
    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = transaction.endpoint().scheduler().now();
        Origin.Client client = trust.client(request, transaction.source(), now);
        String referTo = request.required("Refer-To");
        if (!Referral.isLeaving(request)) {
            call(transaction, client, now);
            return;
        }
        PreEstablishedSession session = find(request, userOf(client, now));
        Serving.after(
                transaction,
                session.leave(NameAddress.parse("Refer-To", referTo).uri().text()),
                left -> {
                    if (!left) {
                        throw Refusal.explained(481, "the session is not in that call");
                    }
                    transaction.respond(ReferringLeg.accepted(session));
                });
    }

    /** An emergency first frees its session, which an incoming call may have taken that very moment. */
    private void call(ServerTransaction transaction, Origin.Client client, Instant now) {
        Referring referring = new Referring(transaction);
        Optional<PreEstablishedSession> inUse;
        try {
            User user = senders.of(client, McpttInfo.EMPTY, now).user();
            inUse = Optional.of(find(transaction.request(), user.id()))
                    .filter(session -> !session.isIdle()
                            && user.may(Right.EMERGENCY_PRIVATE_CALL)
                            && Bodies.readableInfo(referring.invite()).isSet(McpttInfo.Element.EMERGENCY_IND));
        } catch (Refusal | BadMessageException refusedAgainWithItsRecord) {
            inUse = Optional.empty();
        }
        inUse.ifPresentOrElse(
                session -> Serving.after(transaction, session.vacate(), unsent -> {
                    switchboard.connect(transaction, client, referring);
                    // If the REFER was refused, the handset would take its old call to be going on.
                    unsent.ifPresent(session::disconnectIfIdle);
                }),
                () -> switchboard.connect(transaction, client, referring));
    }

    /** On a releasing REFER, warning 141 comes with a 403. */
    private String userOf(Origin.Client client, Instant now) {
        try {
            return senders.of(client, McpttInfo.EMPTY, now).user().id();
        } catch (Refusal unknown) {
            throw new Refusal(
                    unknown.reason(),
                    agent -> SipResponse.of(403).with(unknown.response(agent).headers()));
        }
    }

    private PreEstablishedSession find(SipRequest refer, String userId) {
        String target = refer.required("Target-Dialog");
        return sessions.of(userId).stream()
                .filter(session -> session.name.isNamedBy(target))
                .findFirst()
                .orElseThrow(
                        () -> Refusal.explained(481, "Target-Dialog names no pre-established session of this user"));
    }

    private final class Referring implements Entrance {
        private final ServerTransaction refer;
        private @Nullable Referral referral;

        Referring(ServerTransaction refer) {
            this.refer = refer;
        }

        private Referral referral() {
            if (referral == null) {
                referral =
                        Referral.parse(Bodies.of(refer.request()).resourceList().orElse(new ResourceList(List.of())));
            }
            return referral;
        }

        @Override
        public SipRequest invite() {
            return referral().invite();
        }

        @Override
        public List<String> targets(Bodies bodies) {
            return referral().targets();
        }

        @Override
        public Opened open(Attempt attempt, Bodies bodies) {
            PreEstablishedSession session = find(refer.request(), attempt.callerId());
            Sdp offer = offer(session.terms(), bodies.sdp());
            McpttInfo info = bodies.mcpttInfo();
            boolean toAlias = info.isSet(McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND)
                    && info.get(McpttInfo.Element.SESSION_TYPE)
                            .orElse(CallRequest.PRIVATE)
                            .equalsIgnoreCase(CallRequest.PRIVATE);
            ReferringLeg leg = new ReferringLeg(session, refer, new Line(Party.CALLER), attempt, toAlias);
            if (!session.claim(leg)) {
                throw McpttWarning.TOO_MANY_CALLS.because("the pre-established session is in another call");
            }
            attempt.particulars().dialog(attempt.callerId(), session.name.callId());
            attempt.particulars().add(Particulars.Key.PRE_ESTABLISHED, "caller");
            return new Opened(leg, Optional.of(offer));
        }

        /** No SDP answer reaches the handset, so the floor is granted by message. */
        private static Sdp offer(SessionTerms terms, Optional<Sdp> own) {
            FloorParameters agreed = terms.floor();
            FloorParameters asked = own.flatMap(sdp -> sdp.media().stream()
                            .filter(stream -> stream.type().equalsIgnoreCase("application"))
                            .findFirst())
                    .map(Media::floorParameters)
                    .orElse(agreed);
            return terms.describe(
                    asked.noFloorControl()
                            ? null
                            : new FloorParameters(
                                    agreed.queueing(),
                                    agreed.priority(),
                                    false,
                                    asked.implicitRequest(),
                                    null,
                                    agreed.floorSsrc()),
                    own);
        }
    }
}
