package org.mcptt.client.call;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.Event;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipResponse;

/** Does the signalling of one attempt at an outgoing on-demand call (TS 24.379 11.1.1.2.1.1). */
final class OutgoingLeg extends OutgoingConversation implements Leg {
    private final Call call;

    OutgoingLeg(Handset handset, Call call) {
        super(handset);
        this.call = call;
    }

    Leg start(CallRequest request, Extras extras) {
        openMedia(handset.equipment().sockets(), sdp -> sdp);
        List<Body> parts = new ArrayList<>(extras.bodies());
        parts.add(0, new ResourceList(request.uris()).toBody());
        invite(
                extras.headers(),
                negotiation().firstOffer(!request.has(CallOption.NO_FLOOR), /* asksForFloor= */ true),
                parts);
        return this;
    }

    @Override
    public void progress(SipResponse response) {
        liveness.confirm();
        call.progress(response);
    }

    @Override
    protected void begun(@Nullable FloorTerms floor, SipResponse response) {
        call.connect(this, floor, Bodies.readableInfo(response));
    }

    @Override
    protected void refused(SipResponse response) {
        call.failed(response);
    }

    @Override
    protected void over(Event ending) {
        call.end(ending);
    }

    @Override
    public void release() {
        closeMedia();
    }

    @Override
    public Optional<Dialog> ownDialog() {
        return dialog();
    }
}
