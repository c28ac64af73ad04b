package org.mcptt.server.call;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.state.WireName;

/** An {@link Attempt} with its particulars, at one moment. */
@WireName("AttemptState")
public record AttemptState(
        String id,
        Instant started,
        String callerId,
        String callId,
        Commencement asked,
        Map<Particulars.Key, String> notes,
        List<Particulars.Dialog> dialogs) {

    static AttemptState of(Attempt attempt) {
        Particulars particulars = attempt.particulars();
        return new AttemptState(
                attempt.id(),
                attempt.started(),
                attempt.callerId(),
                attempt.callId(),
                particulars.asked(),
                particulars.all(),
                particulars.dialogs());
    }

    public Attempt restore() {
        Particulars particulars = new Particulars();
        particulars.asked(asked);
        notes.forEach(particulars::note);
        dialogs.forEach(dialog -> particulars.dialog(dialog.party(), dialog.callId()));
        return new Attempt(id, started, callerId, callId, particulars);
    }
}
