package org.mcptt.server.service.preestablished;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.Priority;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.media.NegotiatedMedia;
import org.mcptt.server.sip.CallOrigin;
import org.mcptt.server.sip.CallSetup;
import org.mcptt.server.sip.Requests;
import org.mcptt.server.sip.SenderResolver;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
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
public record ReferHandler(
        TrustPolicy trust, SenderResolver senders, PreEstablishedSessions sessions, CallSetup callSetup)
        implements Consumer<ServerTransaction> {
    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = transaction.endpoint().scheduler().now();
        RequestOrigin.Client client = trust.client(request, transaction.source(), now);
        String referTo = request.required("Refer-To");
        if (!Referral.isLeaving(request)) {
            call(transaction, client, now);
            return;
        }
        PreEstablishedSession session = find(request, userOf(client, now));
        Requests.whenDone(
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
    private void call(ServerTransaction transaction, RequestOrigin.Client client, Instant now) {
        Referring referring = new Referring(transaction);
        Optional<PreEstablishedSession> inUse;
        try {
            User user = senders.resolve(client, McpttInfo.EMPTY, now).user();
            inUse = Optional.of(find(transaction.request(), user.id()))
                    .filter(session -> !session.isIdle()
                            && user.may(Right.EMERGENCY_PRIVATE_CALL)
                            && Priority.requestedIn(Bodies.readableInfo(referring.invite()))
                                    .isEmergency());
        } catch (Refusal | BadMessageException refusedAgainWithItsRecord) {
            inUse = Optional.empty();
        }
        inUse.ifPresentOrElse(
                session -> Requests.whenDone(transaction, session.vacate(), unsent -> {
                    callSetup.start(transaction, client, referring);
                    // If the REFER was refused, the handset would take its old call to be going on.
                    unsent.ifPresent(session::disconnectIfIdle);
                }),
                () -> callSetup.start(transaction, client, referring));
    }

    /** On a releasing REFER, warning 141 comes with a 403. */
    private String userOf(RequestOrigin.Client client, Instant now) {
        try {
            return senders.resolve(client, McpttInfo.EMPTY, now).user().id();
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

    private final class Referring implements CallOrigin {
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
        public Opened open(CallAttempt attempt, Bodies bodies) {
            PreEstablishedSession session = find(refer.request(), attempt.callerId());
            Sdp offer = offer(session.terms(), bodies.sdp());
            McpttInfo info = bodies.mcpttInfo();
            boolean toAlias = info.isSet(McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND)
                    && info.get(McpttInfo.Element.SESSION_TYPE)
                            .orElse(CallRequest.PRIVATE)
                            .equalsIgnoreCase(CallRequest.PRIVATE);
            ReferringLeg leg = new ReferringLeg(session, refer, new LegContext(Party.CALLER), attempt, toAlias);
            if (!session.claim(leg)) {
                throw McpttWarning.TOO_MANY_CALLS.because("the pre-established session is in another call");
            }
            attempt.attributes().addDialog(attempt.callerId(), session.name.callId());
            attempt.attributes().add(CallAttributes.Key.PRE_ESTABLISHED, "caller");
            return new Opened(leg, Optional.of(offer));
        }

        /** No SDP answer reaches the handset, so the floor is granted by message. */
        private static Sdp offer(NegotiatedMedia terms, Optional<Sdp> own) {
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
