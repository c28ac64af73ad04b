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

/** Reads and writes the ICE attributes in one leg's SDP, as an ICE-lite agent (RFC 8839). */
final class IceLiteSdp {
    /** The priority of our only host candidate (RFC 8445 5.1.2.1), before the component ID is subtracted. */
    private static final long PRIORITY = (126L << 24) + (65535L << 8) + 256;

    private @Nullable IceCredentials local;
    private @Nullable String remoteUfrag;

    boolean isOn() {
        return local != null;
    }

    void offer() {
        local = IceCredentials.random();
    }

    /**
     * Updates the ICE state from the peer's SDP. A new ufrag in an offer restarts ICE. ICE is off if the peer has none
     * or is a lite agent too, because neither side would then send connectivity checks.
     */
    void applyRemote(Sdp sdp, boolean isOffer) {
        Optional<String> ufrag = sdp.speech().flatMap(speech -> ufragOf(sdp, speech));
        if (ufrag.isEmpty() || sdp.attributes().stream().anyMatch(attribute -> attribute.isNamed("ice-lite"))) {
            local = null;
        } else if (isOffer && (local == null || !ufrag.get().equals(remoteUfrag))) {
            local = IceCredentials.random();
        }
        remoteUfrag = ufrag.orElse(null);
    }

    /**
     * Gives the relay the ICE credentials. If the peer's streams have different ufrags, the relay is given none of
     * them, and authenticates the peer's checks by our password alone.
     */
    void configure(MediaPath path, Party party, @Nullable Sdp remote) {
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

    /** Returns one host candidate for each component, on consecutive ports, or none if ICE is off. */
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
