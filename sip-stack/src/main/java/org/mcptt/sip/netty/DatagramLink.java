package org.mcptt.sip.netty;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Tap;
import org.mcptt.sip.transport.Transport;

/** A link to one peer over a UDP socket. */
record DatagramLink(Channel channel, ListeningPoint local, InetSocketAddress remote, Tap tap) implements Link {
    @Override
    public Transport transport() {
        return Transport.UDP;
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void send(byte[] octets) {
        tap.passed(true, this, octets);
        // Drop the message if the interface is congested, because Netty would queue without limit.
        if (channel.isWritable()) {
            var unused = channel.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(octets), remote));
        }
    }
}
