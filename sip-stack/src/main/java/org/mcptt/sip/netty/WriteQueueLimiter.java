package org.mcptt.sip.netty;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.util.concurrent.atomic.AtomicLong;

/** Closes a connection whose peer has stopped reading, because Netty would queue writes without limit. */
final class WriteQueueLimiter extends ChannelOutboundHandlerAdapter {
    private static final int MAX_QUEUED_PER_CONNECTION = 8 << 20;
    private static final int MAX_QUEUED_TOTAL = 32 << 20;
    /** A connection with no more than this queued is never closed, even if slow peers have used up the total. */
    private static final int ALWAYS_ALLOWED = 16 << 10;
    /** Netty uses about this many bytes for each queued write, however short it is. */
    private static final int OVERHEAD = 256;

    private final AtomicLong totalQueued;
    private int queued;

    /** {@code totalQueued} is shared by all connections. */
    WriteQueueLimiter(AtomicLong totalQueued) {
        this.totalQueued = totalQueued;
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (queued > MAX_QUEUED_PER_CONNECTION || (queued > ALWAYS_ALLOWED && totalQueued.get() > MAX_QUEUED_TOTAL)) {
            LimitExceeded.close(context);
        }
        int size = ((ByteBuf) message).readableBytes() + OVERHEAD;
        queued += size;
        totalQueued.addAndGet(size);
        promise.addListener(done -> {
            queued -= size;
            totalQueued.addAndGet(-size);
        });
        var unused = context.write(message, promise);
    }
}
