package org.mcptt.server.media;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.sdp.Attribute;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transport.Addresses;

/** One leg's ICE, as a lite agent writes and reads it (RFC 8839). */
final class IceLiteSdp {
    /** RFC 8445 5.1.2.1, for the only host candidate, before the component is taken off. */
    private static final long PRIORITY = (126L << 24) + (65535L << 8) + 256;

    private @Nullable IceCredentials local;
    private @Nullable String remoteUfrag;

    boolean isOn() {
        return local != null;
    }

    void offer() {
        local = IceCredentials.random();
    }

    /** Follows the peer's description. New credentials in an offer restart ICE; two lite agents have nothing to check. */
    void heard(Sdp sdp, boolean isOffer) {
        Optional<String> ufrag = sdp.speech().flatMap(speech -> ufragOf(sdp, speech));
        if (ufrag.isEmpty() || sdp.attributes().stream().anyMatch(attribute -> attribute.isNamed("ice-lite"))) {
            local = null;
        } else if (isOffer && (local == null || !ufrag.get().equals(remoteUfrag))) {
            local = IceCredentials.random();
        }
        remoteUfrag = ufrag.orElse(null);
    }

    /** A peer whose streams have different ufrags is known by our password alone. */
    void tell(MediaPath path, Party party, @Nullable Sdp remote) {
        boolean mixed = remote != null
                && remote.floorControl()
                        .flatMap(floor -> ufragOf(remote, floor))
                        .filter(own -> !own.equals(remoteUfrag))
                        .isPresent();
        path.ice(party, local, mixed ? null : remoteUfrag);
    }

    List<Attribute> sessionAttributes() {
        return local == null
                ? List.of()
                : List.of(
                        new Attribute("ice-lite", ""),
                        new Attribute("ice-ufrag", local.ufrag()),
                        new Attribute("ice-pwd", local.password()));
    }

    /** One candidate for each component, on consecutive ports. */
    List<Attribute> candidates(InetAddress address, int port, int components) {
        return IntStream.rangeClosed(1, local == null ? 0 : components)
                .mapToObj(component -> new Attribute(
                        "candidate",
                        "1 " + component + " UDP " + (PRIORITY - component) + " " + Addresses.text(address) + " "
                                + (port + component - 1) + " typ host"))
                .toList();
    }

    private static Optional<String> ufragOf(Sdp sdp, Media stream) {
        return stream.attribute("ice-ufrag")
                .or(() -> sdp.attributes().stream()
                        .filter(attribute -> attribute.isNamed("ice-ufrag"))
                        .map(Attribute::value)
                        .findFirst());
    }
}
