package org.mcptt.server.service.transfer;

import java.util.Optional;
import java.util.function.Predicate;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CallSlotState;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.call.setup.DeferredLeg;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.service.alias.AliasResolver;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Syntax;

/**
 * Sets up the calls of a transfer: the transferee's call to the target and, in an announced transfer, the transferor's
 * consultation call before it.
 */
public final class TransferService implements CallService {
    private static final String REPLACES = "Replaces";

    private final TransferRequests requests;
    private final ActiveCallIndex activeCalls;
    private final AliasResolver aliases;

    public TransferService(TransferRequests requests, ActiveCallIndex activeCalls, AliasResolver aliases) {
        this.requests = requests;
        this.activeCalls = activeCalls;
        this.aliases = aliases;
    }

    /** Recognises a partner's transferred call or consultation call. The partner has authorised its own user. */
    @Override
    public CallRequest recognise(CallRequest request) {
        if (request.caller().isPresent()) {
            return request;
        }
        if (request.info().isSet(McpttInfo.Element.CALL_TRANSFER_IND)) {
            return transferred(
                    request, request.received().message().header(REPLACES).orElse(""));
        }
        return request.info().isSet(McpttInfo.Element.TRANSFER_ANNOUNCED_IND) ? consulting(request) : request;
    }

    @Override
    public CallRequest originating(CallRequest request, User caller) {
        if (request.info().isSet(McpttInfo.Element.CALL_TRANSFER_IND)) {
            OneTimeAuthorisations.Grant grant = request.context()
                    .claim(requests.authorisations, caller.id(), request.target())
                    .orElseThrow(
                            () -> McpttWarning.NO_TRANSFER.because("nobody has transferred the caller to this callee"));
            request.attributes().put(CallAttributes.Key.TRANSFERRED_BY, grant.byId());
            return transferred(CallRights.asFollowUp(request, caller), grant.replaces())
                    .waiving(SetupCheck.MAY_CALL, SetupCheck.NO_SECOND_CALL);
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
            return consulting(request.waiving(SetupCheck.NO_SECOND_CALL));
        }
        return request;
    }

    /**
     * Checks that a Replaces header names the callee's consultation call. If it does not, or that call has ended, the
     * header is removed and the callee gets an ordinary call.
     */
    @Override
    public CalleeLeg terminating(CallRequest request, SetupStep next, SetupStep controlling) {
        Extras onward = request.onward();
        Optional<String> replaced = onward.headers().first(REPLACES).map(Syntax::withoutParameters);
        if (replaced.isEmpty()) {
            return next.invite(request);
        }
        Predicate<CallSlotState> consultation = slot -> slot.callId().equals(replaced.get())
                && isConsultation(slot.attempt())
                && request.attributes()
                        .get(CallAttributes.Key.TRANSFERRED_BY)
                        .map(slot.peerId()::equals)
                        .orElse(true);
        return DeferredLeg.after(
                request,
                activeCalls.slotsOf(request.target(), request.owner()),
                slots -> next.invite(
                        slots.stream().anyMatch(consultation)
                                ? request.waiving(
                                        SetupCheck.CALLEE_BUSY,
                                        SetupCheck.FORWARDING,
                                        SetupCheck.MODE_RIGHT,
                                        SetupCheck.SETTING)
                                : request.withOnward(new Extras(
                                        onward.headers().without(REPLACES), onward.info(), onward.parts()))));
    }

    @Override
    public CalleeAnswer answered(Call call, CalleeAnswer calleeAnswer) {
        return calleeAnswer
                .calleeInfo()
                .get(McpttInfo.Element.REPLACES)
                .filter(value -> isConsultation(call.attempt()))
                .map(value -> calleeAnswer.with(McpttInfo.Element.REPLACES, value))
                .orElse(calleeAnswer);
    }

    private static CallRequest transferred(CallRequest request, String replaces) {
        Extras onward = request.onward().with(McpttInfo.Element.CALL_TRANSFER_IND, "true");
        return request.withOnward(replaces.isEmpty() ? onward : onward.with(Headers.of(REPLACES, replaces)));
    }

    private static CallRequest consulting(CallRequest request) {
        request.attributes().put(CallAttributes.Key.ANNOUNCES, "transfer");
        return request.withOnward(McpttInfo.Element.TRANSFER_ANNOUNCED_IND, "true");
    }

    private static boolean isConsultation(CallAttempt attempt) {
        return attempt.attributes().get(CallAttributes.Key.ANNOUNCES).isPresent();
    }
}
