package org.mcptt.sip.dialog;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * An {@link Offer} whose SDP is built each time that its re-INVITE is sent. An offer may wait for another exchange, or
 * be retried after glare, and the session may have changed by then.
 *
 * @param responses as in {@link Offer}
 */
public record DeferredOffer(Supplier<Sdp> sdp, Extras extras, Kind kind, Consumer<SipResponse> responses) {
    /** What the peer may do with an offer. */
    public enum Kind {
        /** The peer has no reason to decline it, so a response that {@link Session#meansGone} ends the session. */
        ROUTINE,
        /** The peer may decline it with any status. Only 408, 481 or a local failure ends the session. */
        DECLINABLE,
        /** It is declinable and alerts the peer's user, so the answer may take any time. */
        RINGING
    }

    /** A record, so that equal offers give equal deferred offers. */
    private record Fixed(Sdp get) implements Supplier<Sdp> {}

    static DeferredOffer of(Offer offer) {
        Kind silent = offer.extras().equals(Extras.NONE) ? Kind.ROUTINE : Kind.DECLINABLE;
        return new DeferredOffer(
                new Fixed(offer.sdp()), offer.extras(), offer.rings() ? Kind.RINGING : silent, offer.responses());
    }
}
