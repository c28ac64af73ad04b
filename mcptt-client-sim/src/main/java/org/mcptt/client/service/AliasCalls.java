package org.mcptt.client.service;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Service;
import org.mcptt.client.call.Target;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;

/**
 * Handles calls made as a functional alias and calls to a functional alias (TS 24.379 11.1.1.2.1.1).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class AliasCalls implements Service {
    @Override
    public Extras dialling(CallRequest request, Extras extras) {
        return extras.with(Element.FUNCTIONAL_ALIAS, requireNonNullElse(request.callingAlias(), ""))
                .with(
                        Element.CALL_TO_FUNCTIONAL_ALIAS_IND,
                        request.targets().get(0).isAlias() ? "true" : "");
    }

    /**
     * Follows a 300 response to the holder of the alias. The holder is named in the body, not in the Contact header.
     */
    @Override
    public boolean recovers(Call call, Event ending, McpttInfo info) {
        CallRequest request = call.request().orElseThrow();
        Target called = request.targets().get(0);
        Optional<String> holder = info.identity(Element.REQUEST_URI);
        if (!ending.result().equals("300") || !called.isAlias() || holder.isEmpty()) {
            return false;
        }
        call.tell(Event.of(EventType.ALIAS_RESOLVED).with("target", holder.get()));
        call.dial(request.redirected(holder.get())
                .saying(request.extras().with(Element.CALLED_FUNCTIONAL_ALIAS, called.uri())));
        return true;
    }

    @Override
    public void invited(Invitation invitation) {
        invitation.show("as", invitation.info().get(Element.FUNCTIONAL_ALIAS).orElse(null));
        invitation.show(
                "to", invitation.info().get(Element.CALLED_FUNCTIONAL_ALIAS).orElse(null));
    }
}
