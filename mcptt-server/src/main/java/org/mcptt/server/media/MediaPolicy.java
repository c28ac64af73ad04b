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
 * @param singleFormat whether an offer that we pass on has only one speech format
 * @param addresses the relay's addresses; a peer's address must be of the same family as one of them
 * @param firstTurnOfManualCalls who is granted the floor first when a manual call has an implicit floor request
 */
public record MediaPolicy(
        List<String> codecs, boolean singleFormat, List<InetAddress> addresses, Ice ice, Party firstTurnOfManualCalls) {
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
        allowedCodecs(speechOf(sdp).codecs());
        Stream.concat(sdp.speech().stream(), sdp.floorControl().stream())
                .forEach(stream -> requireReachable(sdp, stream, addresses));
    }

    /**
     * Returns the terms of an offer as the other party gets them. If only one format is passed on, it is one of those {@code inUse} if possible.
     */
    MediaTerms toPassOn(MediaTerms offer, List<Codec> inUse) {
        List<Codec> allowed = allowedCodecs(offer.codecs());
        return offer.withCodecs(singleFormat ? oneSpeechFormat(allowed, inUse) : allowed);
    }

    /**
     * Returns the offered speech formats that are allowed, with their DTMF and comfort noise. Throws a 488 exception if there are none.
     */
    List<Codec> allowedCodecs(List<Codec> offered) {
        List<Codec> allowed = offered.stream()
                .filter(codec -> codec.isSpeech() && codecs.contains(codec.name()))
                .toList();
        if (allowed.isEmpty()) {
            throw unacceptable("none of these codecs is offered: " + String.join(", ", codecs));
        }
        return accompanied(allowed, offered);
    }

    /** Returns the first speech format that is in use, or else the first of all, with its DTMF and comfort noise. */
    static List<Codec> oneSpeechFormat(List<Codec> offered, List<Codec> inUse) {
        List<Codec> speech = offered.stream().filter(Codec::isSpeech).toList();
        Codec chosen = speech.stream()
                .filter(codec -> inUse.stream().anyMatch(used -> Formats.areCompatible(used, codec)))
                .findFirst()
                .orElse(speech.get(0));
        return accompanied(List.of(chosen), offered);
    }

    /** Returns these speech formats, and the offered DTMF and comfort noise formats of the same clock rates. */
    private static List<Codec> accompanied(List<Codec> speech, List<Codec> offered) {
        return offered.stream()
                .filter(codec -> speech.contains(codec)
                        || (!codec.isSpeech()
                                && speech.stream()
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
