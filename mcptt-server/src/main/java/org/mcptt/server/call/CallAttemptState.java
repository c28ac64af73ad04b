package org.mcptt.server.call;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.mcptt.server.support.WireName;

/**
 * An immutable copy of a {@link CallAttempt} and its attributes, in the form that is sent to other members.
 *
 * @param asked the commencement mode that the caller requested
 * @param notes the values of the {@link CallAttributes}
 * @param icid the text of the {@link ChargingId}, or empty if the call has none
 */
@WireName("AttemptState")
public record CallAttemptState(
        String id,
        Instant started,
        String callerId,
        String callId,
        CommencementMode asked,
        Map<CallAttributes.Key, String> notes,
        List<CallAttributes.Dialog> dialogs,
        String icid) {

    static CallAttemptState of(CallAttempt attempt) {
        CallAttributes attributes = attempt.attributes();
        return new CallAttemptState(
                attempt.id(),
                attempt.started(),
                attempt.callerId(),
                attempt.callId(),
                attributes.requestedMode(),
                attributes.all(),
                attributes.dialogs(),
                attributes.chargingId().map(ChargingId::text).orElse(""));
    }

    public CallAttempt restore() {
        CallAttributes attributes = new CallAttributes();
        attributes.requestedMode(asked);
        notes.forEach(attributes::put);
        dialogs.forEach(dialog -> attributes.addDialog(dialog.party(), dialog.callId()));
        if (!icid.isEmpty()) {
            attributes.chargingId(new ChargingId(icid));
        }
        return new CallAttempt(id, started, callerId, callId, attributes);
    }
}
