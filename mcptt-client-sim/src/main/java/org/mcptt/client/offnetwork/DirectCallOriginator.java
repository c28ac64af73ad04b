package org.mcptt.client.offnetwork;

import java.util.Optional;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.offnetwork.discovery.Discovery;
import org.mcptt.client.offnetwork.discovery.Whereabouts;
import org.mcptt.client.offnetwork.monp.MonpMessage.Commencement;
import org.mcptt.sip.body.AnswerMode;

/**
 * Prepares an outgoing off-network call: it checks the caller's rights, finds the callee's address and chooses the
 * commencement mode.
 */
record DirectCallOriginator(Profile profile, Discovery discovery) {
    /** Throws {@link ClientException} if the request uses a feature that needs a server. */
    static void requirePossible(CallRequest request) {
        if (request.has(CallOption.NO_FLOOR)) {
            throw new ClientException(
                    "an off-network call always has floor control (TS 22.179 R-5.6.2-005): leave out no-floor");
        }
        if (request.isFirstToAnswer() || request.targets().get(0).isAlias() || request.callingAlias() != null) {
            throw new ClientException(
                    "an off-network call is to one user: aliases and first-to-answer need the server");
        }
        requireNoAlert(request.has(CallOption.ALERT));
    }

    static void requireNoAlert(boolean alert) {
        if (alert) {
            throw new ClientException("an alert needs the server: leave out alert");
        }
    }

    void dial(DirectCall call, CallRequest request) {
        Optional<Refusal> refusal = profile.checkOutgoingCall(call.peer, request);
        Optional<Whereabouts> known = discovery.directory().find(call.peer);
        if (refusal.isPresent()) {
            call.end(DirectCallEndCauses.refused(refusal.get()));
        } else if (known.isPresent() && (asksForMode(request) || known.get().answer() != null)) {
            dial(call, request, known.get());
        } else {
            discovery.solicitUser(call.peer, found -> {
                if (call.state() == Call.State.CALLING) {
                    discovery
                            .directory()
                            .find(call.peer)
                            .ifPresentOrElse(
                                    there -> dial(call, request, there),
                                    () -> call.end(DirectCallEndCauses.unreachable(discovery.whyNotFound())));
                }
            });
        }
    }

    /**
     * Chooses the commencement mode, which MONP requires. If the user requested none, the callee's setting decides, and
     * the mode is manual if that is unknown.
     */
    private void dial(DirectCall call, CallRequest request, Whereabouts callee) {
        boolean emergency = request.has(CallOption.EMERGENCY);
        boolean automatic = asksForMode(request)
                ? !request.has(CallOption.MANUAL)
                : callee.answer() == AnswerMode.AUTOMATIC
                        && (emergency || profile.rights().contains(Right.AUTOMATIC_COMMENCEMENT));
        profile.checkRight(Right.MANUAL_COMMENCEMENT, 126)
                .filter(any -> !automatic && !emergency)
                .ifPresentOrElse(
                        refusal -> call.end(DirectCallEndCauses.refused(refusal)),
                        () -> call.dial(callee.address(), automatic ? Commencement.AUTOMATIC : Commencement.MANUAL));
    }

    private static boolean asksForMode(CallRequest request) {
        return request.has(CallOption.AUTO) || request.has(CallOption.MANUAL) || request.has(CallOption.FORCE);
    }
}
