package org.mcptt.server.transfer;

import java.util.Optional;
import java.util.function.Predicate;
import org.mcptt.server.alias.AliasResolver;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.call.Place;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.rights.Permits;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.Check;
import org.mcptt.server.roles.DeferredLeg;
import org.mcptt.server.roles.Service;
import org.mcptt.server.roles.Step;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Syntax;

/** The transferee's call to the target, and the transferor's before it if the transfer is announced. */
public final class TransferCalls implements Service {
    private static final String REPLACES = "Replaces";

    private final TransferRequests requests;
    private final Occupancy occupancy;
    private final AliasResolver aliases;

    public TransferCalls(TransferRequests requests, Occupancy occupancy, AliasResolver aliases) {
        this.requests = requests;
        this.occupancy = occupancy;
        this.aliases = aliases;
    }

    /** A partner has checked its own user. */
    @Override
    public CallRequest recognise(CallRequest request) {
        if (request.caller().isPresent()) {
            return request;
        }
        if (request.info().isSet(McpttInfo.Element.CALL_TRANSFER_IND)) {
            return transferred(
                    request, request.submission().message().header(REPLACES).orElse(""));
        }
        return request.info().isSet(McpttInfo.Element.TRANSFER_ANNOUNCED_IND) ? consulting(request) : request;
    }

    @Override
    public CallRequest originating(CallRequest request, User caller) {
        if (request.info().isSet(McpttInfo.Element.CALL_TRANSFER_IND)) {
            Permits.Grounds order = requests.permits
                    .claim(caller.id(), request.target(), request.now())
                    .orElseThrow(
                            () -> McpttWarning.NO_TRANSFER.because("nobody has transferred the caller to this callee"));
            request.particulars().note(Particulars.Key.TRANSFERRED_BY, order.byId());
            return transferred(request, order.replaces()).waiving(Check.MAY_CALL, Check.NO_SECOND_CALL);
        }
        if (request.info().isSet(McpttInfo.Element.TRANSFER_ANNOUNCED_IND)) {
            String target = request.target();
            TransferRequests.requireMayTransferTo(
                    caller,
                    target,
                    request.info()
                            .identity(McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS)
                            .filter(alias -> aliases.holds(target, alias))
                            .orElse(target));
            return consulting(request.waiving(Check.NO_SECOND_CALL));
        }
        return request;
    }

    /** Replaces must name the callee's consultation. If that is over, the callee gets an ordinary call. */
    @Override
    public CalleeLeg terminating(CallRequest request, Step next, Step anew) {
        Extras onward = request.onward();
        Optional<String> replaced = onward.headers().first(REPLACES).map(Syntax::withoutParameters);
        if (replaced.isEmpty()) {
            return next.invite(request);
        }
        Predicate<Place> consultation = place -> place.callId().equals(replaced.get())
                && isConsultation(place.attempt())
                && request.particulars()
                        .get(Particulars.Key.TRANSFERRED_BY)
                        .map(place.peerId()::equals)
                        .orElse(true);
        return DeferredLeg.after(
                request,
                occupancy.placesOf(request.target(), request.courier().owner()),
                places -> next.invite(
                        places.stream().anyMatch(consultation)
                                ? request.waiving(Check.CALLEE_BUSY, Check.FORWARDING, Check.MODE_RIGHT, Check.SETTING)
                                : request.telling(new Extras(
                                        onward.headers().without(REPLACES), onward.info(), onward.parts()))));
    }

    @Override
    public Acceptance answered(Call call, Acceptance acceptance) {
        return acceptance
                .said()
                .get(McpttInfo.Element.REPLACES)
                .filter(value -> isConsultation(call.attempt()))
                .map(value -> acceptance.with(McpttInfo.Element.REPLACES, value))
                .orElse(acceptance);
    }

    private static CallRequest transferred(CallRequest request, String replaces) {
        Extras onward = request.onward().with(McpttInfo.Element.CALL_TRANSFER_IND, "true");
        return request.telling(replaces.isEmpty() ? onward : onward.with(Headers.of(REPLACES, replaces)));
    }

    private static CallRequest consulting(CallRequest request) {
        request.particulars().note(Particulars.Key.ANNOUNCES, "transfer");
        return request.telling(McpttInfo.Element.TRANSFER_ANNOUNCED_IND, "true");
    }

    private static boolean isConsultation(Attempt attempt) {
        return attempt.particulars().get(Particulars.Key.ANNOUNCES).isPresent();
    }
}
