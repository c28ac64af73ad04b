package org.mcptt.client.call;

import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.event.Event;
import org.mcptt.sip.body.McpttInfo;

/**
 * Registers again and retries a call once if the server has lost the client's binding (404 with warning 141), as it may
 * after a restart.
 */
final class ReregistrationRetry implements Service {
    private static final String USER_UNKNOWN = "404/141";

    private final Attachment attachment;
    private @Nullable Call retried;

    ReregistrationRetry(Attachment attachment) {
        this.attachment = attachment;
    }

    @Override
    public boolean recovers(Call call, Event ending, McpttInfo info) {
        if (!ending.result().equals(USER_UNKNOWN) || call.equals(retried)) {
            return false;
        }
        retried = call;
        boolean emergency = call.request().orElseThrow().has(CallOption.EMERGENCY);
        var unused = (emergency ? attachment.attachUrgently() : attachment.attach())
                .whenComplete((attached, failure) -> {
                    if (call.state() == Call.State.CALLING && failure == null) {
                        call.dial(call.request().orElseThrow());
                    } else {
                        call.end(ending);
                    }
                });
        return true;
    }
}
