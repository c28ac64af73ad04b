package org.mcptt.server.service.charging;

import org.mcptt.server.call.Call;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallService;

/**
 * Puts a call's charging identifier in the INVITE to every callee, and in the caller's 200.
 *
 * @param behindCore whether callees are reached through an IMS core. If not, they get no identifier, because it must
 *     not leave the operators' networks for a handset.
 */
public record ChargingService(boolean behindCore) implements CallService {
    @Override
    public CallRequest recognise(CallRequest request) {
        return request.attributes()
                .chargingId()
                .filter(id -> behindCore)
                .map(id -> request.withOnward(request.onward().with(id.toHeader())))
                .orElse(request);
    }

    @Override
    public CalleeAnswer answered(Call call, CalleeAnswer calleeAnswer) {
        return call.attempt()
                .attributes()
                .chargingId()
                .map(id -> calleeAnswer.with(id.toHeader()))
                .orElse(calleeAnswer);
    }
}
