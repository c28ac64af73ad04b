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
 * What media we carry.
 *
 * @param codecs encoding names in upper case
 * @param addresses ours: a peer needs an address of the same family as one of them
 */
public record MediaPolicy(List<String> codecs, List<InetAddress> addresses, Ice ice, Party firstTurnOfManualCalls) {
    /** When we use ICE. */
    public enum Ice {
        OFF,
        ANSWER,
        OFFER
    }

    /** Throws the 488. */
    public void requireAcceptable(Optional<Sdp> offer) {
        Sdp sdp = offer.orElseThrow(() -> unacceptable("the INVITE has no SDP offer"));
        if (carried(speechOf(sdp)).isEmpty()) {
            throw unacceptable("none of these codecs is offered: " + String.join(", ", codecs));
        }
        Stream.concat(sdp.speech().stream(), sdp.floorControl().stream())
                .forEach(stream -> requireReachable(sdp, stream, addresses));
    }

    /** The offered codecs that we carry, with the key presses and comfort noise that go with them. */
    List<Codec> carried(Media speech) {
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
