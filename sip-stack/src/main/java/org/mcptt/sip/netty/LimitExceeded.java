package org.mcptt.sip.netty;

import io.netty.channel.ChannelHandlerContext;

/** The Netty user event that is fired when a connection is closed for exceeding a limit. */
enum LimitExceeded {
    EVENT;

    static void close(ChannelHandlerContext context) {
        if (context.channel().isOpen()) {
            context.fireUserEventTriggered(EVENT);
            var unused = context.close();
        }
    }
}
