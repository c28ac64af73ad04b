package org.mcptt.server.media;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.sdp.Attribute;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * The end-to-end part of a party's SDP: the formats that it receives and the keys that it sends with. The relay changes
 * no packet, so these are copied into our SDP for the other party.
 *
 * @param ofSpeech the end-to-end attributes of the speech stream
 * @param ofSession the end-to-end attributes at the session level
 */
@WireName("MediaLegShown")
public record MediaTerms(
        String protocol,
        List<Codec> codecs,
        List<String> bandwidths,
        List<Attribute> ofSpeech,
        List<Attribute> ofSession) {
    private static final String KEY_MGMT = "key-mgmt";

    /** Copying the keys lets SRTP run end to end (TS 24.380 13.3). */
    private static final Set<String> END_TO_END = Set.of(KEY_MGMT, CryptoLine.NAME, "ptime", "maxptime", "ssrc");

    /** Throws a 488 exception if the SDP has no speech stream. */
    public static MediaTerms of(Sdp sdp) {
        Media speech = MediaPolicy.speechOf(sdp);
        Predicate<Attribute> endToEnd =
                attribute -> END_TO_END.contains(attribute.name().toLowerCase(Locale.ROOT));
        return new MediaTerms(
                speech.protocol(),
                speech.codecs(),
                speech.bandwidths(),
                speech.attributes().stream().filter(endToEnd).toList(),
                sdp.attributes().stream().filter(endToEnd).toList());
    }

    boolean isSecure() {
        return protocol.toUpperCase(Locale.ROOT).contains("SAVP");
    }

    boolean hasKeys() {
        return attributes().anyMatch(MediaTerms::isKey);
    }

    List<CryptoLine> cryptoLines() {
        return attributes()
                .flatMap(attribute -> CryptoLine.of(attribute).stream())
                .toList();
    }

    /** Returns the key management messages, such as MIKEY's, of the stream and of the session (RFC 4567). */
    Stream<String> keyMessages() {
        return attributes().filter(attribute -> attribute.isNamed(KEY_MGMT)).map(Attribute::value);
    }

    /** Returns the MIKEY message in base64, if there is one (RFC 4567 3.1). */
    public Optional<String> mikeyMessage() {
        return keyMessages()
                .map(value -> value.strip().split("\\s+", 2))
                .filter(fields -> fields.length == 2 && fields[0].equalsIgnoreCase("mikey"))
                .map(fields -> fields[1])
                .findFirst();
    }

    MediaTerms withCodecs(List<Codec> others) {
        return new MediaTerms(protocol, others, bandwidths, ofSpeech, ofSession);
    }

    /** Returns a copy with only the formats whose payload types {@code known} uses too. */
    MediaTerms withPayloadTypesOf(MediaTerms known) {
        return withCodecs(codecs.stream()
                .filter(codec -> known.codecs.stream().anyMatch(one -> one.payloadType() == codec.payloadType()))
                .toList());
    }

    /** Returns a copy with only what offer/answer has selected. The crypto line goes into the stream, where it belongs. */
    MediaTerms selecting(String profile, List<Codec> selected, Optional<CryptoLine> crypto) {
        Predicate<Attribute> isCrypto = attribute -> attribute.isNamed(CryptoLine.NAME);
        return new MediaTerms(
                profile,
                selected,
                bandwidths,
                Stream.concat(crypto.map(CryptoLine::attribute).stream(), without(ofSpeech, isCrypto).stream())
                        .toList(),
                without(ofSession, isCrypto));
    }

    MediaTerms withoutKeys() {
        return new MediaTerms(
                protocol,
                codecs,
                bandwidths,
                without(ofSpeech, MediaTerms::isKey),
                without(ofSession, MediaTerms::isKey));
    }

    /**
     * Returns these terms with the key management message of the party's earlier ones, if they have no key and keep the
     * profile. A handset sends its MIKEY message once, and the key lasts for the call.
     */
    MediaTerms after(MediaTerms earlier) {
        if (hasKeys() || isSecure() != earlier.isSecure()) {
            return this;
        }
        return new MediaTerms(
                protocol,
                codecs,
                bandwidths,
                withKeyMessages(earlier.ofSpeech, ofSpeech),
                withKeyMessages(earlier.ofSession, ofSession));
    }

    private Stream<Attribute> attributes() {
        return Stream.concat(ofSpeech.stream(), ofSession.stream());
    }

    static boolean isKey(Attribute attribute) {
        return attribute.isNamed(KEY_MGMT) || attribute.isNamed(CryptoLine.NAME);
    }

    private static List<Attribute> withKeyMessages(List<Attribute> from, List<Attribute> to) {
        return Stream.concat(from.stream().filter(attribute -> attribute.isNamed(KEY_MGMT)), to.stream())
                .toList();
    }

    private static List<Attribute> without(List<Attribute> attributes, Predicate<Attribute> unwanted) {
        return attributes.stream().filter(unwanted.negate()).toList();
    }
}
