package org.mcptt.floor.ice;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The lite, controlled agent of one leg. ice4j loads when the first one is made, and not before. */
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

    /** Loads ice4j now, at start-up, so that the first call with ICE does not hold up its event loop. */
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

    /** Whether these credentials begin a new round of checks. */
    public boolean isRestartedBy(IceCredentials newLocal, @Nullable String newRemoteUfrag) {
        return !local.equals(newLocal) || (remoteUfrag != null && !remoteUfrag.equals(newRemoteUfrag));
    }

    /** Null if the datagram is not a sound Binding request, and deserves no answer. */
    public @Nullable CheckResult answer(byte[] datagram, InetSocketAddress source) {
        return responder.answer(datagram, source);
    }
}
