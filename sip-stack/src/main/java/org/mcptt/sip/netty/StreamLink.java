package org.mcptt.sip.netty;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.List;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Tap;
import org.mcptt.sip.transport.Transport;

/** A link over a TCP or TLS connection. */
record StreamLink(
        Channel channel,
        Transport transport,
        ListeningPoint local,
        InetSocketAddress remote,
        List<String> certifiedNames,
        Tap tap)
        implements Link {
    @Override
    public boolean isOpen() {
        return channel.isActive();
    }

    @Override
    public void send(byte[] octets) {
        tap.passed(true, this, octets);
        var unused = channel.writeAndFlush(Unpooled.wrappedBuffer(octets));
    }
}
