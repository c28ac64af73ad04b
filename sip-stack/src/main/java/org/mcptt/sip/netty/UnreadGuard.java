package org.mcptt.sip.netty;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.util.concurrent.atomic.AtomicLong;

/** Closes a connection whose peer has stopped reading. Netty itself queues without limit. */
final class UnreadGuard extends ChannelOutboundHandlerAdapter {
    private static final int MOST_OF_ONE = 8 << 20;
    private static final int MOST_OF_ALL = 32 << 20;
    /** A peer that keeps up is not closed for those that do not. */
    private static final int ALWAYS_ALLOWED = 16 << 10;
    /** What Netty keeps for each write, however short. */
    private static final int OVERHEAD = 256;

    private final AtomicLong ofAll;
    private int unread;

    /** {@code ofAll} is shared by all connections. */
    UnreadGuard(AtomicLong ofAll) {
        this.ofAll = ofAll;
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (unread > MOST_OF_ONE || (unread > ALWAYS_ALLOWED && ofAll.get() > MOST_OF_ALL)) {
            Overrun.cut(context);
        }
        int size = ((ByteBuf) message).readableBytes() + OVERHEAD;
        unread += size;
        ofAll.addAndGet(size);
        promise.addListener(done -> {
            unread -= size;
            ofAll.addAndGet(-size);
        });
        var unused = context.write(message, promise);
    }
}
