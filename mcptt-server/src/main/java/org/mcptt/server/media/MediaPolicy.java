package org.mcptt.server.media;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transport.Addresses;

/**
 * The media that the server accepts, and how it negotiates them.
 * @param codecs the allowed encoding names, in upper case
 * @param addresses the relay's addresses; a peer's address must be of the same family as one of them
 * @param firstTurnOfManualCalls who is granted the floor first when a manual call has an implicit floor request
 */
public record MediaPolicy(List<String> codecs, List<InetAddress> addresses, Ice ice, Party firstTurnOfManualCalls) {
    /** When the server uses ICE: never, only if the peer offers it, or also in its own offers. */
    public enum Ice {
        OFF,
        ANSWER,
        OFFER
    }

    /**
     * Throws a 488 exception unless there is an offer with an allowed codec and with addresses that the relay can
     * reach.
     */
    public void requireAcceptable(Optional<Sdp> offer) {
        Sdp sdp = offer.orElseThrow(() -> unacceptable("the INVITE has no SDP offer"));
        if (allowedCodecs(speechOf(sdp)).isEmpty()) {
            throw unacceptable("none of these codecs is offered: " + String.join(", ", codecs));
        }
        Stream.concat(sdp.speech().stream(), sdp.floorControl().stream())
                .forEach(stream -> requireReachable(sdp, stream, addresses));
    }

    /**
     * Returns the offered speech codecs that are allowed, with the DTMF and comfort noise formats of the same clock
     * rates.
     */
    List<Codec> allowedCodecs(Media speech) {
        List<Codec> offered = speech.codecs();
        List<Codec> allowed = offered.stream()
                .filter(codec -> codec.isSpeech() && codecs.contains(codec.name()))
                .toList();
        return offered.stream()
                .filter(codec -> allowed.contains(codec)
                        || (!codec.isSpeech()
                                && allowed.stream()
                                        .anyMatch(one -> one.clockRate().equals(codec.clockRate()))))
                .toList();
    }

    static Media speechOf(Sdp sdp) {
        return sdp.speech().orElseThrow(() -> unacceptable("the SDP has no RTP audio stream"));
    }

    static void requireReachable(Sdp sdp, Media stream, List<InetAddress> from) {
        InetAddress address =
                sdp.address(stream).orElseThrow(() -> unacceptable("the SDP's address is not an IP address"));
        if (!address.isAnyLocalAddress() && from.stream().noneMatch(ours -> Addresses.isSameFamily(ours, address))) {
            throw unacceptable("the SDP's address is of a family that the relay does not have");
        }
    }

    static BadMessageException unacceptable(String cause) {
        return new BadMessageException(488, cause);
    }
}
