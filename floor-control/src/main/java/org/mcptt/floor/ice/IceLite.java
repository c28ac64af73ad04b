package org.mcptt.floor.ice;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The ICE-lite agent of one call leg, always in the controlled role. ice4j is not loaded until the first one is
 * created.
 */
public final class IceLite {
    private static final int BINDING_REQUEST = 0x0001;

    private final IceCredentials local;
    private final @Nullable String remoteUfrag;
    private final BindingResponder responder;

    /** {@code remoteUfrag} is null until the peer's SDP is known: its checks may arrive first (RFC 8445 7.3). */
    public IceLite(IceCredentials local, @Nullable String remoteUfrag) {
        Ice4jSettings.apply();
        this.local = local;
        this.remoteUfrag = remoteUfrag;
        this.responder = new BindingResponder(local, remoteUfrag);
    }

    /** Loads ice4j at start-up, so that the first call with ICE does not block its event loop. */
    public static void preload() {
        byte[] bareRequest = ByteBuffer.allocate(20)
                .putShort((short) BINDING_REQUEST)
                .putInt(4, 0x2112a442)
                .array();
        new IceLite(IceCredentials.random(), null)
                .answer(bareRequest, new InetSocketAddress(InetAddress.getLoopbackAddress(), 9));
    }

    public static boolean isBindingRequest(int stunMessageType) {
        return stunMessageType == BINDING_REQUEST;
    }

    /** Returns whether these credentials amount to an ICE restart. */
    public boolean isRestartedBy(IceCredentials newLocal, @Nullable String newRemoteUfrag) {
        return !local.equals(newLocal) || (remoteUfrag != null && !remoteUfrag.equals(newRemoteUfrag));
    }

    /**
     * Answers a connectivity check. Returns null if the datagram is not a valid Binding request and gets no response.
     */
    public @Nullable CheckResult answer(byte[] datagram, InetSocketAddress source) {
        return responder.answer(datagram, source);
    }
}
