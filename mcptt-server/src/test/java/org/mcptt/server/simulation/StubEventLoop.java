package org.mcptt.server.simulation;

import io.netty.channel.AbstractEventLoop;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Stubs out the channel and shutdown methods of a Netty event loop, which the simulation does not use. */
abstract class StubEventLoop extends AbstractEventLoop {
    @Override
    public final ChannelFuture register(Channel channel) {
        throw new UnsupportedOperationException();
    }

    @Override
    public final ChannelFuture register(ChannelPromise promise) {
        throw new UnsupportedOperationException();
    }

    @Override
    @SuppressWarnings("deprecation")
    public final ChannelFuture register(Channel channel, ChannelPromise promise) {
        throw new UnsupportedOperationException();
    }

    @Override
    public final Future<?> shutdownGracefully(long quiet, long timeout, TimeUnit unit) {
        throw new UnsupportedOperationException();
    }

    @Override
    @SuppressWarnings("deprecation")
    public final void shutdown() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final Future<?> terminationFuture() {
        throw new UnsupportedOperationException();
    }

    @Override
    public final boolean isShuttingDown() {
        return false;
    }

    @Override
    public final boolean isShutdown() {
        return false;
    }

    @Override
    public final boolean isTerminated() {
        return false;
    }

    @Override
    public final boolean awaitTermination(long timeout, TimeUnit unit) {
        return false;
    }
}
