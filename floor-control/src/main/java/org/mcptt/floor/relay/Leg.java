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

/** One party's side of a relay. */
final class Leg {
    final Party party;
    final LegPorts ports;
    final Link rtp;
    final Link rtcp;
    final Link floor;
    final List<Link> links;

    final ReceptionMeter meter = new ReceptionMeter();
    boolean sends = true;
    boolean receives = true;
    boolean emergency;

    private @Nullable IceLite ice;
    private final Tally tally;
    private boolean heard;
    private long lastHeardNs;

    Leg(Party party, LegPorts ports, RelayOptions options, Tally tally) {
        this.party = party;
        this.ports = ports;
        this.tally = tally;
        rtp = new Link(ports, ports.sockets.rtp, options.learnAudio(), tally);
        rtcp = new Link(ports, ports.sockets.rtcp, options.learnAudio(), tally);
        floor = new Link(ports, ports.sockets.floor, options.learnFloor(), tally);
        links = List.of(rtp, rtcp, floor);
    }

    /** A valid packet came to one of this leg's links. Returns whether it is the party's. */
    boolean admit(Link link, InetSocketAddress source, long nowNs) {
        boolean admitted = link.admit(source, nowNs);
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
            links.forEach(link -> link.peer.restartIce());
        }
        ice = new IceLite(local, remoteUfrag);
    }

    void endIce() {
        ice = null;
        links.forEach(link -> link.peer.endIce());
    }

    /** Answers a connectivity check. Any other STUN message, and all STUN without ICE, is a keep-alive. */
    void stun(Link link, ByteBuf content, InetSocketAddress source, long nowNs) {
        if (ice == null || !IceLite.isBindingRequest(content.getUnsignedShort(content.readerIndex()))) {
            admit(link, source, nowNs);
            return;
        }
        CheckResult result = ice.answer(ByteBufUtil.getBytes(content), source);
        if (result == null) {
            tally.dropped(DropCause.MALFORMED);
            return;
        }
        link.send(Unpooled.wrappedBuffer(result.response().toArray()), source);
        if (result.accepted()) {
            link.checked(source, result.nominates(), result.priority(), nowNs);
            heard(nowNs);
        } else {
            tally.dropped(DropCause.ICE_REFUSED);
        }
    }

    void close(long nowNs) {
        links.forEach(link -> link.end(nowNs));
        ports.close();
    }

    private void heard(long nowNs) {
        heard = true;
        lastHeardNs = nowNs;
    }
}
