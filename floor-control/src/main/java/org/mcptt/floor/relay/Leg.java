package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.CheckResult;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.ice.IceLite;
import org.mcptt.floor.server.Party;

/** One party's side of a relay: its RTP, RTCP and floor control channels, and its ICE agent. */
final class Leg {
    final Party party;
    final LegPorts ports;
    final MediaChannel rtp;
    final MediaChannel rtcp;
    final MediaChannel floor;
    final List<MediaChannel> channels;

    final ReceptionMeter meter = new ReceptionMeter();
    final KnownSsrcs ssrcs = new KnownSsrcs();
    boolean sends = true;
    boolean receives = true;
    boolean emergency;

    private @Nullable IceLite ice;
    private final CallCounters callCounters;
    private boolean heard;
    private long lastHeardNs;

    Leg(Party party, LegPorts ports, RelayOptions options, CallCounters callCounters) {
        this.party = party;
        this.ports = ports;
        this.callCounters = callCounters;
        rtp = new MediaChannel(ports, ports.sockets.rtp, new PeerAddress(options.learnAudio(), ssrcs), callCounters);
        rtcp = new MediaChannel(ports, ports.sockets.rtcp, new PeerAddress(options.learnAudio(), ssrcs), callCounters);
        floor = new MediaChannel(
                ports, ports.sockets.floor, new PeerAddress(options.learnFloor(), ssrcs), callCounters);
        channels = List.of(rtp, rtcp, floor);
    }

    /** Checks the source of a valid packet on one of this leg's channels. Returns whether it came from the party. */
    boolean admit(MediaChannel channel, InetSocketAddress source, PacketKind kind, ByteBuf packet, long nowNs) {
        // An RTP keep-alive on another port is no part of the party's RTP stream.
        boolean stray = kind == PacketKind.EMPTY_RTP && !channel.equals(rtp);
        boolean admitted = channel.admit(source, stray ? PacketKind.EMPTY : kind, packet, nowNs);
        if (admitted) {
            heard(nowNs);
        }
        return admitted;
    }

    OptionalLong lastHeardNs() {
        return heard ? OptionalLong.of(lastHeardNs) : OptionalLong.empty();
    }

    void ice(IceCredentials local, @Nullable String remoteUfrag) {
        if (ice != null && ice.isRestartedBy(local, remoteUfrag)) {
            channels.forEach(channel -> channel.peer.restartIce());
        }
        ice = new IceLite(local, remoteUfrag);
    }

    void endIce() {
        ice = null;
        channels.forEach(channel -> channel.peer.endIce());
    }

    /**
     * Answers an ICE connectivity check. Any other STUN message, and all STUN on a leg without ICE, is a keep-alive.
     */
    void stun(MediaChannel channel, ByteBuf content, InetSocketAddress source, long nowNs) {
        if (ice == null || !IceLite.isBindingRequest(content.getUnsignedShort(content.readerIndex()))) {
            admit(channel, source, PacketKind.STUN, content, nowNs);
            return;
        }
        CheckResult result = ice.answer(ByteBufUtil.getBytes(content), source);
        if (result == null) {
            callCounters.dropped(DropCause.MALFORMED);
            return;
        }
        channel.send(Unpooled.wrappedBuffer(result.response().toArray()), source);
        if (result.accepted()) {
            channel.checked(source, result.nominates(), result.priority(), nowNs);
            heard(nowNs);
        } else {
            callCounters.dropped(DropCause.ICE_REFUSED);
        }
    }

    void close(long nowNs) {
        channels.forEach(channel -> channel.end(nowNs));
        ports.close();
    }

    private void heard(long nowNs) {
        heard = true;
        lastHeardNs = nowNs;
    }
}
