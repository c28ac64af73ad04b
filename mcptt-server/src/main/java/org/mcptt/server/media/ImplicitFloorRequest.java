package org.mcptt.server.media;

import java.util.List;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * Reads and writes {@code mc_implicit_request}. In an offer it asks for the floor. In an answer it says that the request
 * is accepted, and some clients ignore a Floor Granted without it (TS 24.380 14.3).
 */
public final class ImplicitFloorRequest {
    private ImplicitFloorRequest() {}

    public static boolean isIn(Sdp sdp) {
        return sdp.floorControl()
                .filter(stream -> stream.floorParameters().implicitRequest())
                .isPresent();
    }

    /** Returns our SDP with the parameter. An SDP without floor control stays as it is. */
    public static Sdp addedTo(Sdp ours) {
        List<Media> media = ours.media().stream()
                .map(stream -> stream.isFloorControl() ? addedTo(stream) : stream)
                .toList();
        return new Sdp(ours.id(), ours.version(), ours.address(), ours.attributes(), media);
    }

    private static Media addedTo(Media stream) {
        FloorParameters agreed = stream.floorParameters();
        FloorParameters requesting =
                new FloorParameters(agreed.queueing(), agreed.priority(), false, true, null, agreed.floorSsrc());
        return Media.floorControl(stream.port(), requesting)
                .with(stream.attributes().stream()
                        .filter(attribute -> !attribute.isNamed("fmtp"))
                        .toList());
    }
}
