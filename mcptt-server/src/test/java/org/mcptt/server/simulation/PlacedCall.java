package org.mcptt.server.simulation;

import java.util.function.Consumer;

/** A call by INVITE. */
final class PlacedCall extends Outgoing {
    private final Order order;
    private final Consumer<Sip> connected;

    PlacedCall(Handset handset, Order order, Consumer<Sip> connected) {
        super(handset);
        this.order = order;
        this.connected = connected;
        handset.witness.ordered(callId, order);
        voice.floorControl = !order.is(Order.Option.NO_FLOOR);
        invite(order.mode().header(": ", "\r\n")
                + (dice.chance(10) ? "Require: 100rel\r\n" : "")
                + (dice.chance(10) ? "Supported: timer\r\nSession-Expires: 90\r\n" : "")
                + Content.parts(
                        Content.SDP,
                        voice.sdp("sendrecv"),
                        Content.LIST,
                        Content.list(order.uris()),
                        Content.INFO,
                        order.info()));
    }

    @Override
    void answered(Sip response) {
        if (response.status == 200) {
            connected(Habits.peerIn(order, response.element("mcptt-called-party-id")));
            connected.accept(response);
        } else {
            handset.refused(order, response);
        }
    }

    @Override
    void hangUp() {
        shutDown();
    }
}
