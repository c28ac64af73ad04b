package org.mcptt.sip.netty;

import io.netty.channel.ChannelHandlerContext;

/** The event of a connection that has passed a limit. */
enum Overrun {
    EVENT;

    static void cut(ChannelHandlerContext context) {
        if (context.channel().isOpen()) {
            context.fireUserEventTriggered(EVENT);
            var unused = context.close();
        }
    }
}
